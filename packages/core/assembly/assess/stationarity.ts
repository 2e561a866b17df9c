import { Doubles } from '../shared/arrays';
import { record } from '../shared/heap';
import { c, n, sense } from '../shared/problem';
import { maxAbs } from '../shared/vector';
import { AffineLagrangian } from './lagrangian';
import { FINE, least, or, ROUNDOFF, SAFETY, TERM_SHARE, USUAL } from './terms';
import { Units } from './units';

/** How nearly a Lagrangian is without slope. The last five are amounts of objective. */
@unmanaged
export class Stationarity {
  /** The largest slope, each relative to the size of its column. */
  error: f64;
  /** The same, with no floor above 1 and the rounding counted against it. */
  conventional: f64;
  /** The part of that which is the rounding of functions other than plain sums of squares, if their variables have costs. */
  gradientRounding: f64;
  /** Σ |slope·x|, beyond the rounding in the gradients. */
  cost: f64;
  /** The same with the signs, which is how far the slopes have moved the bound. */
  net: f64;
  /** Σ slope·x within that rounding: all of it, and the part outside plain sums of squares, as it is and at the most. */
  rounded: f64;
  exposed: f64;
  mostExposed: f64;
}

/** `floors` are the units of slope, `variation` is the objective's, and `range` is the most that it or its terms amount to. */
export function measureStationarity(
  x: Doubles,
  lagrangian: AffineLagrangian,
  units: Units,
  floors: Doubles,
  variation: f64,
  range: f64,
): Stationarity {
  const found = record<Stationarity>();
  const slope = lagrangian.slope;
  const slopeTerms = lagrangian.slopeTerms;
  const slopeErrors = lagrangian.slopeErrors;
  let mostRounded: f64 = 0;
  let hasCosts = false;
  for (let j = 0; j < n; j++) {
    const most = slopeErrors[j] * max(abs(x[j]), lagrangian.extent[j]);
    mostRounded += least(most, (slopeErrors[j] * slopeErrors[j]) / lagrangian.bends[j]);
    if (lagrangian.inSquares[j] === 0) found.mostExposed += most;
    if (most > 0 && c[j] !== 0) hasCosts = true;
  }
  // No x may bring a gradient nearer to 0 than its rounding. That is no excuse where the rounding could be all of the objective.
  const excused = mostRounded <= FINE * range;

  const plainFloor = min(1, or(maxAbs(n, c), 1));
  for (let j = 0; j < n; j++) {
    const size = abs(slope[j]);
    const rounding = excused ? min(size, slopeErrors[j]) : 0;
    const excess = size + (excused ? -rounding : slopeErrors[j]);
    const residual = excess + ROUNDOFF * slopeTerms[j];
    const shift = copysign(rounding, slope[j]) * x[j];
    found.cost += excess * abs(x[j]);
    found.net += slope[j] * x[j] - shift;
    found.rounded += shift;
    if (lagrangian.inSquares[j] === 0) found.exposed += shift;
    if (residual + size + slopeErrors[j] === 0) continue;

    // The slope at which this variable would account for the whole objective.
    const decisive = least(0, variation / max(abs(x[j]), units.lent[j]));
    // Huge multipliers that cancel must not make the costs themselves look small.
    const cap = or(max(floors[j], decisive) / (FINE * TERM_SHARE), Infinity);
    const own = max(abs(c[j]), min(TERM_SHARE * slopeTerms[j], cap));
    // A cost that nothing balances may have a long way to run, however little it matters here.
    const unbalanced = c[j] !== 0 && (sense * slope[j]) / c[j] > 0.5;
    const floor = max(floors[j], unbalanced ? 0 : FINE * decisive);
    if (residual !== 0) found.error = max(found.error, residual / max(own, floor));
    const usual = max(own / SAFETY, USUAL * max(abs(c[j]), plainFloor));
    found.conventional = max(found.conventional, (size + slopeErrors[j]) / usual);
    if (hasCosts && lagrangian.inSquares[j] === 0)
      found.gradientRounding = max(found.gradientRounding, min(size + slopeErrors[j], SAFETY * slopeErrors[j]) / usual);
  }
  return found;
}
