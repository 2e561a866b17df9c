// Sizes pass between variables and rows by |Mᵢⱼ|·variableⱼ ≈ rowᵢ. A size of 0 means that there is none.
import type { Problem } from '../contracts/problem.js';
import { copyOf, zeros } from '../numeric/scratch.js';
import type { SparseMatrix } from '../numeric/sparse.js';

/** Sweeps run in both directions in turn, so a chain of any length takes one or two. */
const MOST_SWEEPS = 12;

export interface Sizes {
  readonly variables: Float64Array;
  readonly equalities: Float64Array;
  readonly rows: Float64Array;
}

export const noSizes = ({ c, b, h0 }: Problem): Sizes => ({
  variables: zeros(c.length),
  equalities: zeros(b.length),
  rows: zeros(h0.length),
});

/** The lesser of two sizes, where there are two. */
export const least = (a: number, b: number): number => (b > 0 && (b < a || a === 0) && b < Infinity ? b : a);

/** The least and the largest size that has been suggested for each of some things. */
export class Suggestions {
  readonly lows: Float64Array;
  readonly highs: Float64Array;

  constructor(length: number, first?: Suggestions) {
    this.lows = first ? copyOf(first.lows) : zeros(length);
    this.highs = first ? copyOf(first.highs) : zeros(length);
  }

  add(i: number, size: number): void {
    if (!(size > 0 && size < Infinity)) return;
    if (size > this.highs[i]) this.highs[i] = size;
    if (size < this.lows[i] || this.lows[i] === 0) this.lows[i] = size;
  }

  /** Suggests for variable j each size that it needs to matter in a row of M. */
  addFromRows(j: number, { starts, indices, values }: SparseMatrix, rows: Float64Array): void {
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
      const row = rows[indices[p]];
      if (row > 0) this.add(j, row / Math.abs(values[p]));
    }
  }

  /** Suggests for each row of M, unless it has a size, the term of variable j. */
  addFromColumn({ starts, indices, values }: SparseMatrix, j: number, size: number, rows: Float64Array): void {
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
      const i = indices[p];
      if (rows[i] === 0) this.add(i, size * Math.abs(values[p]));
    }
  }

  /** The geometric mean of the two, which neither a rounding error nor a huge penalty can carry all the way. */
  middle(i: number): number {
    const low = this.lows[i];
    return low === 0 ? 0 : low * Math.sqrt(this.highs[i] / low);
  }
}

/**
 * Fills in the variables' missing sizes through A and G, nearest first. Each variable and row takes the middle of what its
 * neighbours suggest, or the largest if `generous`. The rows of one cone share what they know. The rows' sizes are overwritten.
 */
export function propagate(problem: Problem, { variables, equalities, rows }: Sizes, generous = false): void {
  const { A, G } = problem;
  const n = variables.length;
  if (!variables.includes(0)) return;
  const [forVariables, forEqualities, forRows] = [new Suggestions(n), new Suggestions(A.rows), new Suggestions(G.rows)];
  const choose = (suggestions: Suggestions, i: number) => (generous ? suggestions.highs[i] : suggestions.middle(i));
  const passOn = (j: number) => {
    forEqualities.addFromColumn(A, j, variables[j], equalities);
    forRows.addFromColumn(G, j, variables[j], rows);
  };
  // A row settles on its size when a variable first asks for it.
  const ask = (j: number, M: SparseMatrix, sizes: Float64Array, suggestions: Suggestions) => {
    for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) {
      const i = M.indices[p];
      if (sizes[i] === 0) sizes[i] = choose(suggestions, i);
      forVariables.add(j, sizes[i] / Math.abs(M.values[p]));
    }
  };

  let left = 0;
  for (let j = 0; j < n; j++) {
    if (variables[j] === 0) left++;
    else passOn(j);
  }
  for (let sweep = 0, before = Infinity; sweep < MOST_SWEEPS && left > 0 && left < before; sweep++) {
    for (const { cone, offset } of problem.constraints) {
      // A matrix's entries have no common unit, since S ↦ DSD changes nothing. Only an upper estimate may take one.
      if (cone.componentwise || (cone.side !== undefined && !generous)) continue;
      let shared = 0;
      for (let i = offset; i < offset + cone.dimension; i++) {
        if (rows[i] === 0) rows[i] = choose(forRows, i);
        shared = least(shared, rows[i]);
      }
      for (let i = offset; i < offset + cone.dimension; i++) rows[i] ||= shared;
    }
    before = left;
    for (let k = 0; k < n; k++) {
      const j = sweep % 2 === 0 ? k : n - 1 - k;
      if (variables[j] > 0) continue;
      ask(j, A, equalities, forEqualities);
      ask(j, G, rows, forRows);
      variables[j] = choose(forVariables, j);
      if (variables[j] === 0) continue;
      passOn(j);
      left--;
    }
  }
}

/** For each row of M, the middle of the |Mᵢⱼ|·unitⱼ. */
export function unitTerms({ rows, columns, starts, indices, values }: SparseMatrix, units: Float64Array): Float64Array {
  const lows = zeros(rows).fill(Infinity);
  const highs = zeros(rows);
  for (let j = 0; j < columns; j++) {
    const unit = units[j];
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
      const i = indices[p];
      const term = unit * Math.abs(values[p]);
      if (term > highs[i]) highs[i] = term;
      if (term < lows[i] && term > 0) lows[i] = term;
    }
  }
  for (let i = 0; i < rows; i++) highs[i] = least(0, lows[i] * Math.sqrt(highs[i] / lows[i]));
  return highs;
}
