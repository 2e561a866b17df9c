import { triangleIndex } from '@cocp/core/data';
import { eliminate, minimumFillOrder } from './elimination-tree.js';
import { coordinateOf, nonzerosOf } from './packing.js';

/** Below this side, or past this share of nonzero entries, the dense kernels are faster. */
const SMALLEST = 60;
const DENSEST = 0.1;
/** In a solve with many right-hand sides, an entry of a sparse column costs as much as this many of a dense block. */
const SPARSE_COST = 2.5;
/** The factor is used if such a solve then costs at most this share of a dense one. */
const WORTHWHILE = 0.7;

/**
 * The layout of S = LLᵀ in the order of elimination. The first `head` columns are sparse, and each starts with its diagonal entry.
 * The rest are one dense block, the tail.
 */
export class CholeskyPlan {
  readonly tail: number;
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** For each row, the places of its entries left of the diagonal in the head, and their columns. */
  readonly rowStarts: Int32Array;
  readonly rowEntries: Int32Array;
  readonly rowColumns: Int32Array;
  /** The coordinate of each entry of the head. */
  readonly coordinates: Int32Array;
  /** The coordinates that may be nonzero, ascending. */
  private readonly pattern: Int32Array;

  private constructor(
    readonly order: Int32Array,
    readonly head: number,
    later: readonly Int32Array[],
    pattern: readonly number[],
  ) {
    const side = order.length;
    this.tail = side - head;
    this.pattern = Int32Array.from(pattern);
    const starts = new Int32Array(head + 1);
    for (let k = 0; k < head; k++) starts[k + 1] = starts[k] + 1 + later[k].length;
    const [rows, rowStarts] = [new Int32Array(starts[head]), new Int32Array(side + 1)];
    for (let k = 0; k < head; k++) {
      rows[starts[k]] = k;
      rows.set(later[k], starts[k] + 1);
      for (const i of later[k]) rowStarts[i + 1]++;
    }
    for (let i = 0; i < side; i++) rowStarts[i + 1] += rowStarts[i];
    const next = rowStarts.slice();
    [this.starts, this.rows, this.rowStarts] = [starts, rows, rowStarts];
    [this.rowEntries, this.rowColumns] = [new Int32Array(rowStarts[side]), new Int32Array(rowStarts[side])];
    this.coordinates = new Int32Array(rows.length);
    for (let k = 0; k < head; k++) {
      for (let p = starts[k]; p < starts[k + 1]; p++) {
        this.coordinates[p] = coordinateOf(order[rows[p]], order[k]);
        if (p === starts[k]) continue;
        this.rowEntries[next[rows[p]]] = p;
        this.rowColumns[next[rows[p]]++] = k;
      }
    }
  }

  /** A plan for the matrices with the zeros of u, and of an `earlier` plan. Undefined when the dense factor is about as cheap. */
  static of(side: number, u: Float64Array, earlier?: CholeskyPlan): CholeskyPlan | undefined {
    const own = side >= SMALLEST && nonzerosOf(u, side + DENSEST * u.length);
    if (!own) return undefined;
    const pattern = earlier ? [...new Set([...earlier.pattern, ...own])].sort((p, q) => p - q) : own;
    const tree = eliminate(minimumFillOrder(side, pattern), pattern, WORTHWHILE * u.length);
    if (!tree) return undefined;
    let [head, least] = [0, WORTHWHILE * u.length];
    for (let k = 0, sparse = 0; k < side; k++) {
      sparse += SPARSE_COST * (1 + tree.later[k].length);
      const cost = sparse + triangleIndex(side - k - 1, 0);
      if (cost < least) [head, least] = [k + 1, cost];
    }
    return head > 0 ? new CholeskyPlan(tree.order, head, tree.later, pattern) : undefined;
  }

  /** Whether u is 0 outside the pattern. */
  covers(u: Float64Array): boolean {
    const { pattern } = this;
    for (let q = 0, p = 0; q <= pattern.length; q++, p++)
      for (const end = q < pattern.length ? pattern[q] : u.length; p < end; p++) if (u[p] !== 0) return false;
    return true;
  }

  /**
   * Writes the head of the factor of X + αD, and leaves in `block` the tail's Schur complement. `work` holds a column.
   * Returns false if a pivot is not positive.
   */
  factorHead(
    x: Float64Array,
    d: Float64Array,
    alpha: number,
    values: Float64Array,
    block: Float64Array,
    work: Float64Array,
  ): boolean {
    const { order, head, tail, starts, rows, rowStarts, rowEntries, rowColumns, coordinates } = this;
    const entry = (p: number) => x[p] + alpha * d[p];
    for (let j = 0; j < order.length; j++) {
      if (j < head)
        for (let p = starts[j]; p < starts[j + 1]; p++) work[rows[p]] = Math.SQRT1_2 * entry(coordinates[p]);
      else for (let i = j; i < order.length; i++) work[i] = Math.SQRT1_2 * entry(coordinateOf(order[i], order[j]));
      work[j] = entry(triangleIndex(order[j], order[j]));
      for (let q = rowStarts[j]; q < rowStarts[j + 1]; q++) {
        const multiple = values[rowEntries[q]];
        for (let p = rowEntries[q], end = starts[rowColumns[q] + 1]; p < end; p++)
          work[rows[p]] -= multiple * values[p];
      }
      if (j >= head) block.set(work.subarray(j, order.length), (j - head) * (tail + 1));
      else if (!(work[j] > 0 && work[j] < Infinity)) return false;
      else for (let p = starts[j], root = Math.sqrt(work[j]); p < starts[j + 1]; p++) values[p] = work[rows[p]] / root;
    }
    return true;
  }
}
