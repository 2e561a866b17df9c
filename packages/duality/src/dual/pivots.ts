import type { Stationarity } from './stationarity.js';

/** Equations of M u = slope that are each solved for one multiplier. None of them holds the multiplier of another. */
export interface Pivots {
  /** For each multiplier: the variable whose equation gives it, or −1. */
  readonly variables: Int32Array;
  /** For each variable: that multiplier or −1, and its coefficient. */
  readonly multipliers: Int32Array;
  readonly coefficients: Float64Array;
}

export const noPivots = ({ M }: Stationarity): Pivots => ({
  variables: new Int32Array(M.columns).fill(-1),
  multipliers: new Int32Array(M.rows).fill(-1),
  coefficients: new Float64Array(M.rows),
});

/**
 * A variable that is just a coordinate of a cone gives that coordinate's multiplier. The constraints at `first` choose first, and
 * their rows may have further variables. The other rows and the bounds then take what is left.
 */
export function choosePivots(system: Stationarity, first: readonly number[]): Pivots {
  const { M, problem, firstZ, firstFixed } = system;
  const { starts, indices, values } = M;
  const pivots = noPivots(system);
  /** Set for the variables of the rows taken so far. */
  const seen = new Uint8Array(M.rows);
  const rowCount = (j: number) => problem.G.starts[j + 1] - problem.G.starts[j];
  const take = (k: number, mostEntries: number) => {
    if (pivots.variables[k] >= 0 || starts[k + 1] - starts[k] > mostEntries) return;
    let best = -1;
    for (let p = starts[k]; p < starts[k + 1]; p++) {
      const j = indices[p];
      if (pivots.multipliers[j] >= 0) return;
      if (!seen[j] && values[p] !== 0 && (best < 0 || rowCount(j) < rowCount(indices[best]))) best = p;
    }
    if (best < 0) return;
    for (let p = starts[k]; p < starts[k + 1]; p++) seen[indices[p]] = 1;
    pivots.variables[k] = indices[best];
    pivots.multipliers[indices[best]] = k;
    pivots.coefficients[indices[best]] = values[best];
  };
  for (const mostEntries of [1, Infinity]) {
    for (const index of first) {
      const { offset, cone } = problem.constraints[index];
      for (let i = 0; i < cone.dimension; i++) take(firstZ + offset + i, mostEntries);
    }
  }
  for (let k = firstZ; k < firstFixed; k++) take(k, 1);
  return pivots;
}
