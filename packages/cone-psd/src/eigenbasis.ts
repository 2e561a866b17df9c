import type { SparseMatrix } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import { Arena, type DenseKernels } from '@cocp/linalg';
import { columnOf, rowOf } from './packing.js';
import { copyIntegers } from './schur/sampler.js';
import { Workspace } from './workspace.js';

/** The coordinates in which U ↦ NUN is diagonal. With N = QΛQᵀ they are those of QᵀUQ, and entry (i, j) has the eigenvalue λᵢλⱼ. */
export class Eigenbasis {
  private readonly space: Workspace;
  private readonly Q: Float64Array;
  private readonly transposedQ: Float64Array;
  private readonly scratch: Float64Array[];
  private readonly lambda: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly n: number) {
    const space = new Workspace(n, 4, 4 * n);
    this.space = space;
    [this.Q, this.transposedQ, ...this.scratch] = Array.from({ length: 4 }, () => space.matrix());
    this.lambda = space.arena.float64(n);
    this.work = space.arena.float64(3 * n);
  }

  /** Takes N = TTᵀ. Returns false if that is not finite. */
  update(T: Float64Array): boolean {
    const { n, space, Q, lambda } = this;
    this.transposedQ.set(T);
    space.multiply(this.transposedQ, this.transposedQ, Q);
    if (!space.kernels.eigen(true, n, Q.byteOffset, n, lambda.byteOffset, this.work.byteOffset)) return false;
    for (let j = 0; j < n; j++) {
      lambda[j] = Math.max(lambda[j], Number.EPSILON * lambda[n - 1]);
      for (let i = 0; i < n; i++) this.transposedQ[j + n * i] = Q[i + n * j];
    }
    return true;
  }

  toBasis(u: Float64Array): Float64Array {
    return this.congruence(this.transposedQ, u);
  }

  /** The matrix with the given `entry` at each coordinate p of the basis, whose eigenvalue is w. */
  fromBasis(entry: (w: number, p: number) => number): Float64Array {
    const { n, lambda } = this;
    const u = new Float64Array(this.space.dimension);
    for (let i = 0, p = 0; i < n; i++) for (let j = 0; j <= i; j++, p++) u[p] = entry(lambda[i] * lambda[j], p);
    return this.congruence(this.Q, u);
  }

  /**
   * Plans JᵀDJ on J's first k columns, for an operator D that is diagonal here. Row a of Qᵀ Aⱼ Q is QᵀAⱼq for the eigenvector q = Qeₐ,
   * so each such row adds one dense product.
   */
  planSchur(J: SparseMatrix, k: number): (diagonal: (w: number) => number, out: Float64Array) => void {
    const { n, Q, lambda } = this;
    const { starts, indices, rows } = nonzeroRows(n, J, k);
    return (diagonal, out) => {
      const arena = Arena.acquire(8 * (n * n + n * k + k * k + n) + 12 * indices.length + 4 * k + 4);
      const kernels = arena.kernels<DenseKernels>();
      const [transposedQ, V, sum] = [arena.float64(n * n), arena.float64(n * k).byteOffset, arena.float64(k * k)];
      const [values, weights] = [arena.float64(indices.length), arena.float64(n)];
      const pattern = [copyIntegers(arena, starts), copyIntegers(arena, indices)] as const;
      transposedQ.set(this.transposedQ);
      for (let a = 0; a < n; a++) {
        for (let r = 0, p = 0; r < values.length; r++) {
          let entry = 0;
          for (; p < rows.starts[r + 1]; p++) entry += rows.values[p] * Q[rows.indices[p] + n * a];
          values[r] = entry;
        }
        for (let b = 0; b <= a; b++) weights[b] = (b < a ? 2 : 1) * diagonal(lambda[a] * lambda[b]);
        kernels.compressedProduct(n, k, transposedQ.byteOffset, ...pattern, values.byteOffset, V);
        kernels.product(true, true, false, k, k, a + 1, 1, V, n, weights.byteOffset, V, n, 1, sum.byteOffset, k);
      }
      for (let j = 0, p = 0; j < k; p += k - j++) out.set(sum.subarray(j * k + j, (j + 1) * k), p);
      arena.release();
    };
  }

  release(): void {
    this.space.arena.release();
  }

  /** The coordinates of TUTᵀ. */
  private congruence(T: Float64Array, u: Float64Array): Float64Array {
    const { space } = this;
    const [U, half] = this.scratch;
    return space.pack(space.multiply(space.multiply(T, space.load(u, U), half), T, U)).slice();
  }
}

/** The nonzero rows of the matrices of J's first k columns: which they are, and in `rows` their entries, a column for each. */
function nonzeroRows(n: number, J: SparseMatrix, k: number) {
  const starts = new Int32Array(k + 1);
  const indices: number[] = [];
  const rows = new MatrixBuilder();
  for (let column = 0; column < k; column++) {
    const places = new Map<number, number>();
    const add = (i: number, j: number, value: number) => {
      const place = places.get(i) ?? indices.push(i) - 1;
      places.set(i, place);
      rows.add(j, place, value);
    };
    for (let p = J.starts[column]; p < J.starts[column + 1]; p++) {
      const i = rowOf(J.indices[p]);
      const j = columnOf(J.indices[p]);
      add(i, j, i === j ? J.values[p] : Math.SQRT1_2 * J.values[p]);
      if (i !== j) add(j, i, Math.SQRT1_2 * J.values[p]);
    }
    starts[column + 1] = indices.length;
  }
  return { starts, indices: Int32Array.from(indices), rows: rows.build(n, indices.length) };
}
