import type { Assessment, Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { FORGIVEN } from '../numeric/membership.js';
import { affineLagrangian, dualConeError } from './lagrangian.js';
import { least, noSizes } from './propagate.js';
import { summarise } from './summary.js';
import { ROUNDOFF, SAFETY, TERM_SHARE, USUAL } from './terms.js';
import { variableUnits } from './units.js';

/**
 * Every feasible x has constant + slope·x ≤ 0, so a positive constant with no slope proves that there is none. Each slope is
 * compared with its own terms alone, so a problem whose points are merely huge does not pass.
 */
export function assessInfeasibility(problem: Problem, x: Float64Array, multipliers: Multipliers): Assessment {
  const lagrangian = affineLagrangian(problem, x, multipliers, 0);
  const { constant, slope, slopeTerms, slopeErrors, extent } = lagrangian;
  let [backwardError, conventional] = [dualConeError(problem, multipliers), 0];
  for (let j = 0; j < slope.length; j++) {
    const excess = Math.abs(slope[j]) - slopeErrors[j];
    if (!(excess <= 0)) backwardError = Math.max(backwardError, excess / slopeTerms[j]);
    // The usual test allows a slope of ten tolerances beside the constant. Another evaluation may round differently.
    const recomputed = Math.abs(slope[j]) + slopeErrors[j] / 2;
    if (recomputed > 0)
      conventional = Math.max(conventional, recomputed / Math.max((TERM_SHARE * slopeTerms[j]) / 2, USUAL * constant));
  }

  // The constant may be the slope's doing, out where the tangents touch or where the combined constraints put the variables.
  let margin = constant - lagrangian.constantError - SAFETY * (backwardError + FORGIVEN) * lagrangian.constantTerms;
  const units = margin > 0 ? unitsWithin(problem, multipliers) : extent;
  for (let j = 0; j < slope.length; j++) {
    const most = Math.abs(slope[j]) + ROUNDOFF * slopeTerms[j];
    margin -= slopeErrors[j] * extent[j] + SAFETY * most * Math.max(extent[j], units[j]);
  }
  const dual = margin > 0 ? backwardError / TERM_SHARE : Infinity;
  return { ...summarise({ primal: 0, dual, gap: 0 }), conventional };
}

/** The variables' units beside the constants that the multipliers combine. */
function unitsWithin(problem: Problem, { y, z, lower, upper }: Multipliers): Float64Array {
  const combined = noSizes(problem);
  const ifUsed = (multiplier: number, constant: number) => (multiplier === 0 ? 0 : Math.abs(constant));
  for (let i = 0; i < y.length; i++) combined.equalities[i] = ifUsed(y[i], problem.b[i]);
  for (let i = 0; i < z.length; i++) combined.rows[i] = ifUsed(z[i], problem.h0[i]);
  for (let j = 0; j < lower.length; j++)
    combined.variables[j] = least(ifUsed(lower[j], problem.lower[j]), ifUsed(upper[j], problem.upper[j]));
  return variableUnits(problem, combined, 0).typical;
}
