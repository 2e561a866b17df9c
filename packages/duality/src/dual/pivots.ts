import type { Stationarity } from './stationarity.js';

/** An equation with more multipliers than this would spread each one over the others' columns. */
const SHORT = 3;

/**
 * Equations of M u = slope that are each solved for one multiplier. They come in two rounds, and none holds the multiplier of another
 * in its own round or an earlier one.
 */
export interface Pivots {
  /** For each multiplier: the variable whose equation gives it, or −1. */
  readonly variables: Int32Array;
  /** For each variable: that multiplier or −1, its coefficient, and its round, which is 0 for none. */
  readonly multipliers: Int32Array;
  readonly coefficients: Float64Array;
  readonly rounds: Uint8Array;
}

export const noPivots = ({ M }: Stationarity): Pivots => ({
  variables: new Int32Array(M.columns).fill(-1),
  multipliers: new Int32Array(M.rows).fill(-1),
  coefficients: new Float64Array(M.rows),
  rounds: new Uint8Array(M.rows),
});

/**
 * A variable that is just a coordinate of a cone gives that coordinate's multiplier. The constraints at `first` choose first, and
 * their rows may have further variables. The other rows and the bounds then take what is left. The second round is for variables like
 * the t of −t ≤ a·x ≤ t, whose two multipliers would have the same column but for its sign.
 */
export function choosePivots(system: Stationarity, first: readonly number[]): Pivots {
  const { M, problem, firstZ, firstFixed } = system;
  const { starts, indices, values } = M;
  const pivots = noPivots(system);
  /** Set for the variables of the rows taken so far. */
  const seen = new Uint8Array(M.rows);
  const lengths = new Int32Array(M.rows);
  for (let p = 0; p < indices.length; p++) lengths[indices[p]]++;
  const rowCount = (j: number) => problem.G.starts[j + 1] - problem.G.starts[j];
  const take = (k: number, mostEntries: number, round: number) => {
    if (pivots.variables[k] >= 0 || starts[k + 1] - starts[k] > mostEntries) return;
    let best = -1;
    for (let p = starts[k]; p < starts[k + 1]; p++) {
      const j = indices[p];
      if (pivots.rounds[j] === round) return;
      if (seen[j] || values[p] === 0 || (round > 1 && lengths[j] > SHORT)) continue;
      if (best < 0 || rowCount(j) < rowCount(indices[best])) best = p;
    }
    if (best < 0) return;
    for (let p = starts[k]; p < starts[k + 1]; p++) seen[indices[p]] = 1;
    const j = indices[best];
    pivots.variables[k] = j;
    pivots.multipliers[j] = k;
    pivots.coefficients[j] = values[best];
    pivots.rounds[j] = round;
  };
  for (const mostEntries of [1, Infinity]) {
    for (const index of first) {
      const { offset, cone } = problem.constraints[index];
      for (let i = 0; i < cone.dimension; i++) take(firstZ + offset + i, mostEntries, 1);
    }
  }
  for (let k = firstZ; k < firstFixed; k++) take(k, 1, 1);
  for (let k = firstZ; k < firstFixed; k++) take(k, Infinity, 2);
  return pivots;
}
