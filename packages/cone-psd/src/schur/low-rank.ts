import type { Entries } from './entries.js';

export const MOST_RANK = 4;

/**
 * Pairs [x, y] over `support` with A = Σ x yᵀ, if A is constant, well filled and of low rank, as the all-ones matrix is.
 * Gaussian elimination with full pivoting finds them.
 */
export function lowRankTerms(
  { rows, columns, weights }: Entries,
  start: number,
  end: number,
  support: readonly number[],
): Float64Array[][] | undefined {
  const n = support.length;
  if (!weights || n <= 2 * MOST_RANK || MOST_RANK * (end - start) < n * n) return undefined;
  const place = new Int32Array(Math.max(...support) + 1);
  for (let i = 0; i < n; i++) place[support[i]] = i;
  const rest = new Float64Array(n * n);
  for (let p = start; p < end; p++) {
    rest[place[rows[p]] + n * place[columns[p]]] += weights[p];
    rest[place[columns[p]] + n * place[rows[p]]] += weights[p];
  }
  const sizes = [new Float64Array(n), new Float64Array(n)];
  const terms: Float64Array[][] = [];
  for (let pivot = largest(rest); rest[pivot] !== 0; pivot = largest(rest)) {
    if (terms.length === MOST_RANK) return undefined;
    const row = pivot % n;
    const x = rest.slice(pivot - row, pivot - row + n);
    const y = x.map((_, j) => rest[row + j * n] / rest[pivot]);
    eliminate(x, y, rest, sizes);
    terms.push([x, y]);
  }
  return terms.length > 0 ? terms : undefined;
}

function largest(values: Float64Array): number {
  let best = 0;
  for (let p = 1; p < values.length; p++) if (Math.abs(values[p]) > Math.abs(values[best])) best = p;
  return best;
}

/** rest −= xyᵀ. An entry becomes 0 once it is rounding error beside what its row and its column have given up. */
function eliminate(
  x: Float64Array,
  y: Float64Array,
  rest: Float64Array,
  [rowSizes, columnSizes]: Float64Array[],
): void {
  for (let i = 0; i < x.length; i++) {
    rowSizes[i] += Math.abs(x[i]);
    columnSizes[i] += Math.abs(y[i]);
  }
  for (let j = 0, p = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++, p++) {
      rest[p] -= x[i] * y[j];
      if (Math.abs(rest[p]) <= 16 * Number.EPSILON * rowSizes[i] * columnSizes[j]) rest[p] = 0;
    }
  }
}
