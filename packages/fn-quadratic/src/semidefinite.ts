import { InvalidInputError, type SparseMatrix } from '@cocp/core';
import { copyOf, maxAbs } from '@cocp/core/data';
import { fillReducingOrder } from '@cocp/linalg';
import { hasCholesky } from './cholesky.js';
import { columnsOfTriangle, diagonalOf } from './columns.js';
import { SquareRoot } from './root.js';

/** Floating-point error may have lowered a diagonal entry by this fraction. */
export const ROUNDING = 1e-10;
/** The most that `precision` can excuse, as a fraction of a diagonal entry. */
const MOST_EXCUSED = 1e-4;
/** A message lists at most this many components of a direction. */
const SHOWN = 4;

/**
 * Throws unless Q ⪰ 0 up to rounding: Q must be positive definite once its diagonal is raised by what rounding could
 * have taken. The test is made on a unit diagonal, so the variables' units do not matter.
 */
export function checkSemidefinite(Q: SparseMatrix, variables: Int32Array, precision: number): void {
  const raised = raisedDiagonal(Q, precision);
  const negative = raised.findIndex((entry) => entry < 0);
  if (negative >= 0) throw indefinite(`its diagonal entry for x[${variables[negative]}] is ${diagonalOf(Q)[negative]}`);
  if (isDominant(Q, raised) || hasCholesky(Q, raised)) return;
  throw indefinite(describeDirection(Q, raised, variables));
}

const indefinite = (evidence: string) =>
  new InvalidInputError('Q', `not positive semidefinite, so the function is not convex: ${evidence}`);

function raisedDiagonal(Q: SparseMatrix, precision: number): Float64Array {
  const diagonal = diagonalOf(Q);
  // An entry that should be 0 has no size of its own to be judged by: it may be off by the last bit of the largest.
  const floor = Number.EPSILON * maxAbs(diagonal);
  // By Gershgorin's theorem, errors of ε in a row's k entries are outweighed by kε on its diagonal.
  const counts = precision > 0 ? rowCounts(Q) : undefined;
  for (let i = 0; i < diagonal.length; i++) {
    const excused = counts ? Math.min(precision * counts[i], MOST_EXCUSED * diagonal[i]) : 0;
    diagonal[i] += diagonal[i] > 0 ? ROUNDING * diagonal[i] + excused : floor;
  }
  return diagonal;
}

/** The number of entries in each row of the whole symmetric matrix. */
function rowCounts({ columns, starts, indices }: SparseMatrix): Int32Array {
  const counts = new Int32Array(columns);
  for (let j = 0; j < columns; j++) {
    counts[j] += starts[j + 1] - starts[j];
    for (let p = starts[j]; p < starts[j + 1]; p++) if (indices[p] !== j) counts[indices[p]]++;
  }
  return counts;
}

function isDominant({ columns, starts, indices, values }: SparseMatrix, diagonal: Float64Array): boolean {
  const spare = copyOf(diagonal);
  for (let j = 0; j < columns; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      if (indices[p] === j) continue;
      spare[j] -= Math.abs(values[p]);
      spare[indices[p]] -= Math.abs(values[p]);
    }
    if (spare[j] < 0) return false;
  }
  return true;
}

function describeDirection(Q: SparseMatrix, raised: Float64Array, variables: Int32Array): string {
  const { columns, starts, indices, values } = Q;
  for (let j = 0; j < columns; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const i = indices[p];
      if (i === j || Math.abs(values[p]) <= Math.sqrt(raised[i]) * Math.sqrt(raised[j])) continue;
      return `the entry ${values[p]} that joins x[${variables[j]}] and x[${variables[i]}] is too large for their diagonal entries`;
    }
  }
  const root = new SquareRoot(columnsOfTriangle(Q, raised), fillReducingOrder(Q), { stopAtNegative: true });
  const worst = root.remainder.reduce(
    (k, entry, i, all) => (entry * raised[k] < all[k] * raised[i] ? i : k),
    raised.findIndex((entry) => entry > 0),
  );
  if (!(root.remainder[worst] < 0)) return 'it has a negative eigenvalue';
  // With Lᵀd = 0, dᵀQd is the negative remainder.
  const d = new Float64Array(columns);
  d[worst] = 1;
  root.complete(d);
  const used = [...d.keys()].filter((i) => d[i] !== 0).sort((i, j) => Math.abs(d[j]) - Math.abs(d[i]));
  const parts = used.slice(0, SHOWN).map((i) => `x[${variables[i]}] = ${Number((d[i] / d[used[0]]).toPrecision(4))}`);
  const rest = used.length > SHOWN ? ` and ${used.length - SHOWN} smaller components` : '';
  return `it curves downward along ${parts.join(', ')}${rest}`;
}
