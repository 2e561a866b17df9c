import { Workspace } from '@cocp/core/internal';
import type { Analysis } from './analyse.js';
import { bindFactor } from './bind.js';
import type { SparseKernels } from './kernels.js';
import { sparseModule } from './module.js';
import { factorBytes, readHeader } from './plan.js';

/**
 * A pivot d with sign · d ≤ limit becomes sign · max(replacement, limit). The limit is the larger of `threshold`
 * and `relativeThreshold` times the sum of the magnitudes of the terms that make up d.
 */
export interface PivotOptions {
  /** Default 0. */
  readonly threshold?: number;
  /** Default 0. */
  readonly relativeThreshold?: number;
  /** Default 1e-7. */
  readonly replacement?: number;
  /** A replaced pivot is also at least this share of that sum. Default 0. */
  readonly relativeReplacement?: number;
}

export interface RefinementOptions {
  /** On ‖b − K x‖∞ / ‖b‖∞. Default 1e-13. */
  readonly tolerance?: number;
  /** Corrections after the first solve. Default 10. */
  readonly maxSteps?: number;
}

/** K + diag(shift) = L D Lᵀ for a sparse quasi-definite K, in the order of an analysis and with no pivoting. */
export class SparseLDL {
  /** K's lower triangle in the order of its pattern, for the caller to write. */
  readonly values: Float64Array;
  /** Added to K's diagonal for the factorisation only. */
  readonly shift: Float64Array;
  private space: Workspace | undefined;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  /** `signs` are those expected of the pivots, 1 or -1 for each index. */
  constructor({ size, plan }: Analysis, signs: Int8Array) {
    if (signs.length !== size) throw new RangeError(`Expected ${size} pivot signs, found ${signs.length}`);
    for (let i = 0; i < size; i++) {
      if (Math.abs(signs[i]) !== 1) throw new RangeError(`Pivot sign ${i} must be 1 or -1, found ${signs[i]}`);
    }
    const header = readHeader(plan);
    const space = Workspace.acquire(factorBytes(header) + 256);
    const own = bindFactor(space, space.putIntegers(plan), header);
    own.signs.set(signs);
    this.space = space;
    this.values = own.values;
    this.shift = own.shift;
    this.input = space.float64(size);
    this.output = space.float64(size);
  }

  /** Returns the number of pivots replaced, or -1 if the factors are not finite and so cannot be used. */
  factor({
    threshold = 0,
    relativeThreshold = 0,
    replacement = 1e-7,
    relativeReplacement = 0,
  }: PivotOptions = {}): number {
    return this.kernels().sparseFactor(threshold, relativeThreshold, replacement, relativeReplacement);
  }

  /** x = (L D Lᵀ)⁻¹ b. The two may be the same array. */
  solve(b: Float64Array, x: Float64Array): void {
    this.load(b, x).sparseSolve(this.input.byteOffset, this.output.byteOffset);
    x.set(this.output);
  }

  /** out = K x, without the shift. */
  multiply(x: Float64Array, out: Float64Array): void {
    this.load(x, out).sparseMultiply(this.input.byteOffset, this.output.byteOffset);
    out.set(this.output);
  }

  /**
   * Solves K x = b, without the shift, by iterative refinement until the tolerance is met or a step fails to halve
   * the residual. Keeps the best x, and returns its ‖b − K x‖∞ / ‖b‖∞, which is Infinity if x is not finite.
   */
  solveRefined(b: Float64Array, x: Float64Array, { tolerance = 1e-13, maxSteps = 10 }: RefinementOptions = {}): number {
    const { input, output } = this;
    const steps = Math.min(maxSteps, 2 ** 31 - 1);
    const residual = this.load(b, x).sparseRefine(input.byteOffset, output.byteOffset, tolerance, steps);
    x.set(output);
    return residual;
  }

  /** How many steps the last `solveRefined` took after its first solve. */
  get refinements(): number {
    return this.kernels().sparseRefinements();
  }

  /** Offers the memory for reuse, after which `values` and `shift` must be left alone. Optional. */
  release(): void {
    this.space?.release();
    this.space = undefined;
  }

  private kernels(): SparseKernels {
    if (!this.space) throw new Error('This factorisation has been released');
    return this.space.kernels(sparseModule);
  }

  private load(source: Float64Array, result: Float64Array): SparseKernels {
    const kernels = this.kernels();
    const size = this.input.length;
    if (source.length !== size || result.length !== size) {
      throw new RangeError(`Expected two vectors of length ${size}, found ${source.length} and ${result.length}`);
    }
    this.input.set(source);
    return kernels;
  }
}
