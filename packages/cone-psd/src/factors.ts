import type { CholeskyPlan } from './cholesky-plan.js';
import type { Workspace } from './workspace.js';

/** A Cholesky factor X = LLᵀ, where L is triangular in some order of its rows. Vectors and matrices are the workspace's. */
export interface Factor {
  /** Factors X + αD from their coordinates. Returns false unless that is positive definite. */
  factor(x: Float64Array, d: Float64Array, alpha: number): boolean;
  /** y = L⁻¹y, or L⁻ᵀy. */
  divide(y: Float64Array, transposed: boolean): void;
}

export class DenseFactor implements Factor {
  constructor(
    private readonly space: Workspace,
    readonly L: Float64Array,
  ) {}

  factor(x: Float64Array, d: Float64Array, alpha: number): boolean {
    const { space, L } = this;
    space.packed.set(x);
    if (alpha !== 0) {
      L.set(d);
      space.kernels.axpy(space.dimension, alpha, L.byteOffset, space.packed.byteOffset);
    }
    return space.factor(space.unpack(L));
  }

  divide(y: Float64Array, transposed: boolean): void {
    const { n, kernels } = this.space;
    kernels.triangular(true, false, transposed, n, 1, this.L.byteOffset, n, y.byteOffset, n);
  }
}

/** A sparse slack's factor. Dividing a dense matrix by it costs a small part of a product with S⁻¹. */
export class SparseFactor implements Factor {
  private readonly values: Float64Array;

  /** The tail of the factor goes in the matrix `block`, and `work` is a vector. */
  constructor(
    private readonly space: Workspace,
    readonly plan: CholeskyPlan,
    private readonly block: Float64Array,
    private readonly work: Float64Array,
  ) {
    this.values = new Float64Array(plan.rows.length);
  }

  factor(x: Float64Array, d: Float64Array, alpha: number): boolean {
    const { plan, block } = this;
    return (
      plan.factorHead(x, d, alpha, this.values, block, this.work) &&
      this.space.kernels.cholesky(plan.tail, block.byteOffset, plan.tail) !== 0
    );
  }

  divide(y: Float64Array, transposed: boolean): void {
    const { values, work, block } = this;
    const { order, head, tail, starts, rows } = this.plan;
    for (let v = 0; v < order.length; v++) work[v] = y[order[v]];
    for (let k = 0; !transposed && k < head; k++) {
      work[k] /= values[starts[k]];
      for (let p = starts[k] + 1; p < starts[k + 1]; p++) work[rows[p]] -= values[p] * work[k];
    }
    this.space.kernels.triangular(
      true,
      false,
      transposed,
      tail,
      1,
      block.byteOffset,
      tail,
      work.byteOffset + 8 * head,
      tail,
    );
    for (let k = head - 1; transposed && k >= 0; k--) {
      let sum = work[k];
      for (let p = starts[k] + 1; p < starts[k + 1]; p++) sum -= values[p] * work[rows[p]];
      work[k] = sum / values[starts[k]];
    }
    for (let v = 0; v < order.length; v++) y[order[v]] = work[v];
  }

  /** B = B X⁻¹. Each column in turn becomes a sparse combination of B's columns. `spare` is a matrix. */
  divideRight(B: Float64Array, spare: Float64Array): Float64Array {
    const { values, block } = this;
    const { n, kernels, column } = this.space;
    const { order, head, tail, starts, rows, rowStarts, rowEntries, rowColumns } = this.plan;
    const combine = (count: number, target: Float64Array, j: number) => {
      column.starts[1] = count;
      const parts = [column.starts.byteOffset, column.indices.byteOffset, column.values.byteOffset] as const;
      kernels.compressedProduct(n, 1, B.byteOffset, ...parts, target.byteOffset + 8 * n * j);
    };
    for (let j = 0; j < n; j++) {
      const inverse = j < head ? 1 / values[starts[j]] : 1;
      let count = 0;
      for (let q = rowStarts[j]; q < rowStarts[j + 1]; q++) {
        column.indices[count] = order[rowColumns[q]];
        column.values[count++] = -inverse * values[rowEntries[q]];
      }
      column.indices[count] = order[j];
      column.values[count++] = inverse;
      if (j < head) combine(count, B, order[j]);
      else combine(count, spare, j - head);
    }
    for (const transposed of [true, false])
      kernels.triangular(true, true, transposed, tail, n, block.byteOffset, tail, spare.byteOffset, n);
    for (let t = 0; t < tail; t++) B.set(spare.subarray(n * t, n * (t + 1)), n * order[head + t]);
    for (let k = head - 1; k >= 0; k--) {
      const inverse = 1 / values[starts[k]];
      for (let p = starts[k], count = 0; p < starts[k + 1]; p++, count++) {
        column.indices[count] = order[rows[p]];
        column.values[count] = count === 0 ? inverse : -inverse * values[p];
      }
      combine(starts[k + 1] - starts[k], B, order[k]);
    }
    return B;
  }
}
