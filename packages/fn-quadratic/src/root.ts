import type { QuadraticForm, SparseMatrix, SparseVector } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import { fillReducingOrder } from '@cocp/linalg';
import { Accumulator, type Columns, columnsOfSquares, columnsOfTriangle } from './columns.js';

/** A pivot below this fraction of its diagonal entry is rounding error. */
const NEGLIGIBLE = 1e-13;
/** Above this side the first pass is lenient, since each pivot that waits adds fill. */
const LARGE = 500;
/** How far a vector may be from Q's range, relative to the terms that cancel, and still count as inside. */
const OUTSIDE = 1e-8;

/**
 * Q = LLᵀ for Q ⪰ 0, where L has one column for each unit of rank. Each pass takes the pivots that have kept a given
 * fraction of their size, and the next pass asks for a tenth of that: close to full pivoting, but in a sparse order.
 */
export class SquareRoot {
  /** Each column starts with its pivot, and is 0 in the rows of earlier pivots. */
  private readonly columns: SparseVector[] = [];
  /** The diagonal of Q − LLᵀ. A clearly negative entry shows that Q is indefinite. */
  readonly remainder: Float64Array;
  /** The diagonal of Q. */
  readonly diagonal: Float64Array;

  static of({ Q, squares, a }: QuadraticForm): SquareRoot {
    if (Q) return new SquareRoot(columnsOfTriangle(Q), fillReducingOrder(Q));
    if (squares) return new SquareRoot(columnsOfSquares(squares), a.keys());
    return new SquareRoot({ diagonal: new Float64Array(a.length), addColumn() {} }, []);
  }

  /** With `stopAtNegative` it is plain Cholesky, which ends at the first negative pivot. */
  constructor(Q: Columns, order: Iterable<number>, { stopAtNegative = false } = {}) {
    const { diagonal } = Q;
    const remainder = diagonal.slice();
    this.diagonal = diagonal;
    this.remainder = remainder;
    const work = new Accumulator(diagonal.length);
    // For each row not yet eliminated, its entries in L as pairs of a column and a value.
    const rows: (number[] | undefined)[] = Array.from(diagonal, () => []);
    let waiting = [...order].filter((j) => diagonal[j] > 0);
    const firstLevel = stopAtNegative ? NEGLIGIBLE : diagonal.length > LARGE ? 1e-4 : 0.1;
    for (let level = firstLevel; level > NEGLIGIBLE / 2; level /= 10) {
      for (const j of waiting) {
        if (stopAtNegative && remainder[j] < 0) return;
        if (!(remainder[j] > level * diagonal[j])) continue;
        Q.addColumn(j, work);
        this.#eliminate(j, work, rows);
      }
      waiting = waiting.filter((j) => rows[j]);
      // When Q is indefinite, if only by rounding, pivots below its negative part are noise too.
      if (waiting.some((j) => remainder[j] < -0.1 * level * diagonal[j])) return;
    }
  }

  #eliminate(j: number, work: Accumulator, rows: (number[] | undefined)[]): void {
    const { columns, remainder } = this;
    const row = rows[j] ?? [];
    for (let p = 0; p < row.length; p += 2) work.add(-row[p + 1], columns[row[p]], 0, columns[row[p]].indices.length);
    rows[j] = undefined;
    const indices = Int32Array.from([j, ...work.pattern.filter((i) => rows[i] && work.values[i] !== 0)]);
    const values = new Float64Array(indices.length);
    values[0] = Math.sqrt(remainder[j]);
    remainder[j] = 0;
    for (let p = 1; p < indices.length; p++) {
      values[p] = work.values[indices[p]] / values[0];
      remainder[indices[p]] -= values[p] ** 2;
      rows[indices[p]]?.push(columns.length, values[p]);
    }
    columns.push({ indices, values });
    work.clear();
  }

  /** L itself. */
  matrix(): SparseMatrix {
    const builder = new MatrixBuilder();
    this.columns.forEach(({ indices, values }, k) => {
      for (let p = 0; p < indices.length; p++) builder.add(indices[p], k, values[p]);
    });
    return builder.build(this.remainder.length, this.columns.length);
  }

  /**
   * The w with Lw = t, so that ‖w‖² = tᵀQ⁺t, and whether t is in Q's range so that there is one.
   * `sizes` holds the magnitudes of the terms that t was computed from.
   */
  coordinates(t: Float64Array, sizes = t): { w: Float64Array; inRange: boolean } {
    const rest = t.slice();
    const w = new Float64Array(this.columns.length);
    let square = 0;
    for (let k = 0; k < w.length; k++) {
      const { indices, values } = this.columns[k];
      if (rest[indices[0]] === 0) continue;
      w[k] = rest[indices[0]] / values[0];
      square += (sizes[indices[0]] / Math.sqrt(this.diagonal[indices[0]])) ** 2 + w[k] ** 2;
      for (let p = 1; p < indices.length; p++) rest[indices[p]] -= values[p] * w[k];
      rest[indices[0]] = 0;
    }
    // Row i of L has length √Qᵢᵢ, and lacks a part of length √remainder that was dropped as noise.
    const blur = (i: number) =>
      OUTSIDE * Math.sqrt(Math.abs(this.diagonal[i])) + Math.sqrt(Math.abs(this.remainder[i]));
    const allowed = (i: number) => OUTSIDE * Math.abs(sizes[i]) + blur(i) * Math.sqrt(square);
    return { w, inRange: rest.every((value, i) => value === 0 || Math.abs(value) <= allowed(i)) };
  }

  /** A u with Qu = t, for t in Q's range. */
  solve(t: Float64Array): Float64Array {
    return this.complete(new Float64Array(t.length), this.coordinates(t).w);
  }

  /** Changes u at the pivots so that Lᵀu = w, or 0 without a w. */
  complete(u: Float64Array, w?: Float64Array): Float64Array {
    for (let k = this.columns.length - 1; k >= 0; k--) {
      const { indices, values } = this.columns[k];
      let sum = w ? w[k] : 0;
      for (let p = 1; p < indices.length; p++) sum -= values[p] * u[indices[p]];
      u[indices[0]] = sum / values[0];
    }
    return u;
  }
}
