/** The exports of assembly/sparse/index.ts. Arrays are passed as addresses. */
export interface SparseKernels {
  sparseOutline(plan: number, stages: number, dense?: boolean): number;
  sparseStructure(plan: number): void;
  sparseMatches(plan: number, starts: number, indices: number): number;
  sparseBind(plan: number, shared: number, scratch: number): void;
  sparseFactor(threshold: number, relativeThreshold: number, replacement: number, relativeReplacement: number): number;
  sparseBegin(threshold: number, relativeThreshold: number, replacement: number, relativeReplacement: number): void;
  /** Returns −2 while there is more to do. */
  sparseContinue(flops: number): number;
  sparseBindExtended(scratch: number): void;
  sparseFactorExtended(relativeThreshold: number, replacement: number, relativeReplacement: number): number;
  sparseSolve(b: number, x: number): void;
  sparseMultiply(x: number, out: number): void;
  sparseRefinements(): number;
  sparseRefine(b: number, x: number, tolerance: number, maxSteps: number): number;
}
