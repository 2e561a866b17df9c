import { Doubles } from '../shared/arrays';
import { record } from '../shared/heap';
import { A, b, G, h0, lower, n, upper } from '../shared/problem';
import { affineLagrangian, dualConeError, Multipliers } from './lagrangian';
import { noSizes } from './propagate';
import { strayConstant } from './stray';
import { Assessment, FINE, FORGIVEN, least, ROUNDOFF, SAFETY, TERM_SHARE } from './terms';
import { variableUnits } from './units';

/**
 * Every feasible x has constant + slope·x ≤ 0, so a positive constant with no slope proves that there is none. Each slope is
 * compared with its own terms alone, so a problem whose points are merely huge does not pass.
 */
export function assessInfeasibility(x: Doubles, multipliers: Multipliers): Assessment {
  const found = record<Assessment>();
  const lagrangian = affineLagrangian(x, multipliers, 0, null);
  const constant = lagrangian.constant;
  const slope = lagrangian.slope;
  const slopeTerms = lagrangian.slopeTerms;
  const slopeErrors = lagrangian.slopeErrors;
  const extent = lagrangian.extent;
  let backwardError = dualConeError(multipliers);
  for (let j = 0; j < n; j++) {
    const excess = abs(slope[j]) - slopeErrors[j];
    if (!(excess <= 0)) backwardError = max(backwardError, excess / slopeTerms[j]);
    // The usual test allows a slope of ten tolerances beside the constant. Another evaluation may round differently, so half of
    // the rounding must fit in half of that.
    const recomputed = abs(slope[j]) + slopeErrors[j] / 2;
    const usual = max(TERM_SHARE * slopeTerms[j], SAFETY * constant) / 2;
    if (recomputed > 0) found.conventional = max(found.conventional, recomputed / usual);
  }

  // The constant may be the slope's doing, out where the tangents touch or where the combined constraints put the variables.
  let margin = constant - lagrangian.constantError - SAFETY * (backwardError + FORGIVEN) * lagrangian.constantTerms;
  if (margin > 0 && backwardError < FINE)
    margin -= SAFETY * strayConstant(multipliers, slopeTerms, min(TERM_SHARE, (backwardError + FORGIVEN) / FINE));
  const units = margin > 0 ? unitsWithin(multipliers) : extent;
  for (let j = 0; j < n; j++) {
    const most = abs(slope[j]) + ROUNDOFF * slopeTerms[j];
    margin -= slopeErrors[j] * extent[j] + SAFETY * most * max(extent[j], units[j]);
  }
  found.dual = margin > 0 ? backwardError / TERM_SHARE : Infinity;
  return found;
}

function ifUsed(multiplier: f64, constant: f64): f64 {
  return multiplier === 0 ? 0 : abs(constant);
}

/** The variables' units beside the constants that the multipliers combine. */
function unitsWithin(given: Multipliers): Doubles {
  const combined = noSizes();
  for (let i = 0; i < A.rows; i++) combined.equalities[i] = ifUsed(given.y[i], b[i]);
  for (let i = 0; i < G.rows; i++) combined.rows[i] = ifUsed(given.z[i], h0[i]);
  for (let j = 0; j < n; j++)
    combined.variables[j] = least(ifUsed(given.lower[j], lower[j]), ifUsed(given.upper[j], upper[j]));
  return variableUnits(combined, 0, true).typical;
}

/** Multipliers with a slope still show that some variable of every feasible point is at least this large. */
export function leastFeasibleSize(x: Doubles, multipliers: Multipliers): f64 {
  const lagrangian = affineLagrangian(x, multipliers, 0, null);
  let steepest: f64 = 0;
  for (let j = 0; j < n; j++)
    steepest += abs(lagrangian.slope[j]) + lagrangian.slopeErrors[j] + ROUNDOFF * lagrangian.slopeTerms[j];
  return dualConeError(multipliers) === 0 ? (lagrangian.constant - SAFETY * lagrangian.constantError) / steepest : 0;
}
