import type { Multipliers, Problem, SparseMatrix } from '@cocp/core';
import { MatrixBuilder, transpose } from '@cocp/core/data';
import { lagrangian } from './lagrangian.js';

/**
 * The dual of a problem whose functions are all affine, in the multipliers u = (y, z, those of the bounds):
 *
 *     maximise constant + gains·u   subject to   M u = slope,   with u in its cones.
 *
 * M has a row for each of the problem's variables.
 */
export interface Stationarity {
  readonly problem: Problem;
  readonly M: SparseMatrix;
  readonly slope: Float64Array;
  readonly gains: Float64Array;
  readonly constant: number;
  /** Where z starts in u, and where the multipliers that need only be at least 0 start and end. */
  readonly firstZ: number;
  readonly firstBound: number;
  readonly firstFixed: number;
  multipliers(u: Float64Array): Multipliers;
}

/** With `mergeFixed`, a variable whose bounds meet has one free multiplier, after all the others, in place of two. */
export function stationarityOf(problem: Problem, mergeFixed = false): Stationarity {
  const { b, h0, H, lower, upper, variableCount: n } = problem;
  const [below, above, fixed]: number[][] = [[], [], []];
  for (let j = 0; j < n; j++) {
    if (mergeFixed && lower[j] === upper[j]) fixed.push(j);
    else {
      if (lower[j] > -Infinity) below.push(j);
      if (upper[j] < Infinity) above.push(j);
    }
  }
  const [firstZ, firstBound] = [b.length, b.length + h0.length];
  const firstFixed = firstBound + below.length + above.length;
  const bounded = below.concat(above, fixed);
  const sideOf = (t: number) => (t >= below.length && firstBound + t < firstFixed ? -1 : 1);

  const gains = new Float64Array(firstBound + bounded.length);
  gains.set(b);
  for (let i = 0; i < h0.length; i++) gains[firstZ + i] = -h0[i];
  const M = new MatrixBuilder(problem.A.values.length + problem.G.values.length + bounded.length);
  M.addBlock(0, 0, transpose(problem.A));
  M.addBlock(0, firstZ, transpose(problem.G), -1);
  bounded.forEach((j, t) => {
    gains[firstBound + t] = sideOf(t) > 0 ? lower[j] : -upper[j];
    M.add(j, firstBound + t, sideOf(t));
  });
  problem.functions.forEach(({ quadratic, support }, k) => {
    for (let p = H.starts[k]; quadratic && p < H.starts[k + 1]; p++) {
      gains[firstZ + H.indices[p]] += H.values[p] * quadratic.b;
      for (const [q, j] of support.entries()) M.add(j, firstZ + H.indices[p], -H.values[p] * quadratic.a[q]);
    }
  });

  const multipliers = (u: Float64Array): Multipliers => {
    const sides = { lower: new Float64Array(n), upper: new Float64Array(n) };
    bounded.forEach((j, t) => {
      const value = u[firstBound + t];
      if (firstBound + t >= firstFixed && value < 0) sides.upper[j] = -value;
      else sides[sideOf(t) > 0 ? 'lower' : 'upper'][j] = value;
    });
    return { y: u.slice(0, firstZ), z: u.slice(firstZ, firstBound), ...sides };
  };
  const { constant, slope } = lagrangian(problem, multipliers(new Float64Array(gains.length)));
  return { problem, M: M.build(n, gains.length), slope, gains, constant, firstZ, firstBound, firstFixed, multipliers };
}
