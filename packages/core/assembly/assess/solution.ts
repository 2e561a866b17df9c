import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { record } from '../shared/heap';
import { c, H, n, sense, weights } from '../shared/problem';
import { maxAbs } from '../shared/vector';
import { measureFeasibility, slacksAt } from './feasibility';
import { affineLagrangian, dualConeError, Multipliers } from './lagrangian';
import { objectiveAt, objectiveSlopeUnits, objectiveTerms, shareOfUnit } from './objective';
import { measureStationarity } from './stationarity';
import { Assessment, FINE, least, SAFETY, TERM_SHARE, tangentsAt, USUAL } from './terms';

/** The objective's terms count for this share, which at the default tolerance excuses little more than rounding. */
const OBJECTIVE_SHARE: f64 = FINE * TERM_SHARE;
const FURTHEST: f64 = 1000;

/** An amount of objective beside a size, or else beside the variables' units. */
function relative(amount: f64, size: f64, terms: f64, fromZero: f64): f64 {
  return amount === 0 ? 0 : min(amount / max(size, OBJECTIVE_SHARE * terms), fromZero);
}

export function assessSolution(x: Doubles, multipliers: Multipliers, witness: Doubles): Assessment {
  const found = record<Assessment>();
  const tangents = tangentsAt(x, NO_DOUBLES);
  const objective = objectiveAt(x, tangents);
  const value = objective.value;
  const slacks = slacksAt(x, tangents, objective.variation);
  const feasibility = measureFeasibility(slacks, multipliers, witness);
  found.primal = feasibility.error;
  found.conventional = found.unconfirmed = feasibility.shortfall;
  found.objective = found.bound = found.safeBound = value;
  // Without an objective every feasible point is optimal, whatever the multipliers.
  if (maxAbs(n, c) + maxAbs(H.columns, weights) === 0) return found;

  const units = slacks.units;
  const lagrangian = affineLagrangian(x, multipliers, sense, tangents);
  const terms = objectiveTerms(x, tangents, units);
  const range = max(abs(value), max(terms, objective.atOrigin));
  const floors = objectiveSlopeUnits(tangents, units);
  // At an optimum of 0 the variation vanishes, and a share of what the units are worth stands for it.
  const variation = objective.variation;
  const worth = least(0, (FINE * variation) / shareOfUnit(units, variation, lagrangian.constantTerms));
  const slopes = measureStationarity(x, lagrangian, units, floors, max(variation, worth), range);
  // A slope that is only rounding is taken as 0 about x, and not about a distant origin.
  const lowest = lagrangian.constant + slopes.rounded;
  const bound = sense * lowest;
  found.bound = bound + sense * min(0, slopes.net);

  // Residuals can move both objectives far, and the two shifts tend to cancel in the gap, so they are also priced one by one.
  const rounding = objective.error + lagrangian.constantError + lagrangian.lastDigits + 2 * abs(slopes.exposed);
  const doubt = feasibility.cost + slopes.cost + rounding;
  const gap = max(abs(value - bound), TERM_SHARE * doubt);
  const greater = max(abs(value), abs(bound));
  // However long the units are, an optimum whose first digit is known counts as 0 only beside the terms of its bound.
  const isKnown = SAFETY * max(gap, doubt) < greater || lowest > SAFETY * (slopes.cost + rounding);
  const known = isKnown ? greater / lagrangian.constantTerms : 0;
  const fromZero = max(known, shareOfUnit(units, max(gap, greater), lagrangian.constantTerms)) / TERM_SHARE;
  const priced = relative(TERM_SHARE * slopes.cost, greater, terms, fromZero);
  found.dual = max(dualConeError(multipliers), max(slopes.error, priced));
  const lesser = min(abs(value), abs(bound));
  found.gap = relative(gap, lesser, terms, fromZero);
  // The slopes are priced at x. While the gap is wide, the optimum may be well beyond it.
  const slopesWorth = (found.gap < FINE ? 1 : SAFETY) * slopes.cost;
  found.safeBound = sense * (lowest - slopesWorth - slopes.mostExposed - lagrangian.constantError);
  // Priced residuals are overestimates, and count for little. That is no reason to stop at their net sum, or at more than rounding.
  const net = relative(abs(slopes.net) / SAFETY, lesser, terms, fromZero);
  // Units can be too long, so an optimum is taken for 0 only after a try for its own digits.
  const ownDigits = relative(max(0, gap - SAFETY * rounding), lesser, terms, fromZero / OBJECTIVE_SHARE);
  found.strict = max(max(net, ownDigits), relative(TERM_SHARE * doubt, lesser, TERM_SHARE * terms, fromZero));
  const plainGap = (abs(value - bound) + abs(slopes.exposed)) / (SAFETY * USUAL * max(1, greater));
  found.conventional = max(found.conventional, plainGap);
  if (H.count === 0) return found;

  // An objective that is what is left of far larger terms shows that the origin is far away. Curved rows then have constants of
  // the square of that distance, among which a solver can converge without feeling a contradiction.
  if (greater > 0) found.primal *= min(FURTHEST, max(1, terms / (SAFETY * greater)));
  found.conventional = max(found.conventional, max(feasibility.conventional, slopes.conventional));
  if (maxAbs(H.columns, weights) === 0) found.unconfirmed = max(found.unconfirmed, slopes.gradientRounding);
  return found;
}
