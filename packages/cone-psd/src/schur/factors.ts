import { DENSE_SHARE } from '../operand.js';
import type { Entries } from './entries.js';
import { lowRankTerms, MOST_RANK } from './low-rank.js';
import { Vectors } from './vectors.js';

/**
 * Writes each column's matrix as a short sum A = Σ x yᵀ of sparse vectors, so that Z A S⁻¹ = Σ (Zx)(S⁻¹y)ᵀ. It takes one
 * term for each nonzero row, two for each of a few crosses (a row with its column) that cover A, or A's numerical rank.
 */
export class Factoriser {
  readonly x: Vectors;
  readonly y: Vectors;
  /** By row, for the column in hand: its entries, those of its cross, and the next free places in x and y. */
  private readonly degree: Int32Array;
  private readonly owned: Int32Array;
  private readonly nextX: Int32Array;
  private readonly nextY: Int32Array;
  /** The nonzero rows. */
  private readonly support: number[] = [];

  constructor(
    private readonly n: number,
    private readonly entries: Entries,
  ) {
    let capacity = 0;
    for (let j = 1; j < entries.starts.length; j++) {
      const length = entries.starts[j] - entries.starts[j - 1];
      capacity += this.isDense(length) ? MOST_RANK * n : 2 * length;
    }
    this.x = new Vectors(capacity);
    this.y = new Vectors(capacity);
    this.degree = new Int32Array(n);
    this.owned = new Int32Array(n);
    this.nextX = new Int32Array(n);
    this.nextY = new Int32Array(n);
  }

  /** Adds the terms of entries `start` to `end`, or none when A is best treated as a dense matrix. */
  add(start: number, end: number): void {
    const { support, entries } = this;
    const dense = this.isDense(end - start);
    if (dense && !entries.weights) return;
    this.countRows(start, end);
    const byCrosses = !dense && 2 * this.countCrosses(start, end) < support.length;
    const terms = lowRankTerms(entries, start, end, support);
    if (terms) this.addNumbers(terms);
    else if (byCrosses) this.addCrosses(start, end);
    else if (!dense) this.addRows(start, end);
    for (let row = support.pop(); row !== undefined; row = support.pop()) {
      this.degree[row] = 0;
      this.owned[row] = 0;
    }
  }

  private isDense(length: number): boolean {
    return 2 * length > DENSE_SHARE * this.n * this.n;
  }

  private countRows(start: number, end: number): void {
    const { degree, support } = this;
    const { rows, columns } = this.entries;
    for (let p = start; p < end; p++) {
      if (degree[rows[p]]++ === 0) support.push(rows[p]);
      if (rows[p] !== columns[p] && degree[columns[p]]++ === 0) support.push(columns[p]);
    }
  }

  /** An entry belongs to the fuller of the two crosses that it lies on. */
  private owner(p: number): number {
    const { rows, columns } = this.entries;
    return this.degree[rows[p]] > this.degree[columns[p]] ? rows[p] : columns[p];
  }

  private countCrosses(start: number, end: number): number {
    let count = 0;
    for (let p = start; p < end; p++) if (this.owned[this.owner(p)]++ === 0) count++;
    return count;
  }

  private addRows(start: number, end: number): void {
    const { x, y, nextY } = this;
    const { rows, columns } = this.entries;
    for (const row of this.support) {
      x.set(x.open(1), row, -1, 1);
      nextY[row] = y.open(this.degree[row]);
    }
    for (let p = start; p < end; p++) {
      y.set(nextY[rows[p]]++, columns[p], p, rows[p] === columns[p] ? 2 : 1);
      if (rows[p] !== columns[p]) y.set(nextY[columns[p]]++, rows[p], p, 1);
    }
  }

  private addCrosses(start: number, end: number): void {
    const { x, y, nextX, nextY, owned } = this;
    const { rows, columns } = this.entries;
    for (const row of this.support) {
      if (owned[row] === 0) continue;
      x.set(x.open(1), row, -1, 1);
      nextY[row] = y.open(owned[row]);
      nextX[row] = x.open(owned[row]);
      y.set(y.open(1), row, -1, 1);
    }
    for (let p = start; p < end; p++) {
      const owner = this.owner(p);
      const other = rows[p] + columns[p] - owner;
      x.set(nextX[owner]++, other, p, 1);
      y.set(nextY[owner]++, other, p, 1);
    }
  }

  private addNumbers(terms: readonly Float64Array[][]): void {
    const { support } = this;
    for (const term of terms) {
      [this.x, this.y].forEach((vectors, side) => {
        const first = vectors.open(support.length);
        for (let i = 0; i < support.length; i++) vectors.set(first + i, support[i], -1, term[side][i]);
      });
    }
  }
}
