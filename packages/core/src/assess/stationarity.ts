import type { Problem } from '../contracts/problem.js';
import { maxAbs } from '../numeric/vector.js';
import type { AffineLagrangian } from './lagrangian.js';
import type { Objective } from './objective.js';
import { least } from './propagate.js';
import { FINE, ROUNDOFF, SAFETY, TERM_SHARE, USUAL } from './terms.js';
import type { Units } from './units.js';

/** How nearly a Lagrangian is without slope. The last four are amounts of objective. */
export interface Stationarity {
  /** The largest slope, each relative to the size of its column. */
  readonly error: number;
  /** The same, with no floor above 1 and the rounding counted against it. */
  readonly conventional: number;
  /** Σ |slope·x|, beyond the rounding in the gradients. */
  readonly cost: number;
  /** Σ slope·x within that rounding: all of it, and the part outside plain sums of squares, as it is and at the most. */
  readonly rounded: number;
  readonly exposed: number;
  readonly mostExposed: number;
}

/** `sign` is −1 when maximising, and `range` is the most that the objective or its terms amount to. */
export function measureStationarity(
  problem: Problem,
  x: Float64Array,
  { slope, slopeTerms, slopeErrors, extent, inSquares }: AffineLagrangian,
  { objective, units, range, sign }: { objective: Objective; units: Units; range: number; sign: number },
): Stationarity {
  const { c } = problem;
  let mostRounded = 0;
  let mostExposed = 0;
  for (let j = 0; j < x.length; j++) {
    const most = slopeErrors[j] * Math.max(Math.abs(x[j]), extent[j]);
    mostRounded += most;
    if (!inSquares[j]) mostExposed += most;
  }
  // No x may bring a gradient nearer to 0 than its rounding. That is no excuse where the rounding could be all of the objective.
  const excused = mostRounded <= FINE * range;

  const floors = objective.slopeUnits(units);
  const plainFloor = Math.min(1, maxAbs(c) || 1);
  let error = 0;
  let conventional = 0;
  let cost = 0;
  let rounded = 0;
  let exposed = 0;
  for (let j = 0; j < x.length; j++) {
    const size = Math.abs(slope[j]);
    const rounding = excused ? Math.min(size, slopeErrors[j]) : 0;
    const excess = size + (excused ? -rounding : slopeErrors[j]);
    const residual = excess + ROUNDOFF * slopeTerms[j];
    const shift = Math.sign(slope[j]) * rounding * x[j];
    cost += excess * Math.abs(x[j]);
    rounded += shift;
    if (!inSquares[j]) exposed += shift;
    if (residual + size + slopeErrors[j] === 0) continue;

    // The slope at which this variable would account for the whole objective.
    const decisive = least(0, objective.variation / Math.max(Math.abs(x[j]), units.lent[j]));
    // Huge multipliers that cancel must not make the costs themselves look small.
    const cap = Math.max(floors[j], decisive) / (FINE * TERM_SHARE) || Infinity;
    const own = Math.max(Math.abs(c[j]), Math.min(TERM_SHARE * slopeTerms[j], cap));
    // A cost that nothing balances may have a long way to run, however little it matters here.
    const unbalanced = c[j] !== 0 && (sign * slope[j]) / c[j] > 0.5;
    if (residual !== 0) error = Math.max(error, residual / Math.max(own, floors[j], unbalanced ? 0 : FINE * decisive));
    const usual = Math.max(own / SAFETY, USUAL * Math.max(Math.abs(c[j]), plainFloor));
    conventional = Math.max(conventional, (size + slopeErrors[j]) / usual);
  }
  return { error, conventional, cost, rounded, exposed, mostExposed };
}
