import type { Assessment, Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { hasObjective } from '../numeric/terms.js';
import { Slacks } from './feasibility.js';
import { affineLagrangian, dualConeError } from './lagrangian.js';
import { Objective } from './objective.js';
import { measureStationarity } from './stationarity.js';
import { summarise } from './summary.js';
import { SAFETY, TERM_SHARE, tangentsAt, USUAL } from './terms.js';

/** The objective's terms count for this share, which at the default tolerance excuses little more than rounding. */
const OBJECTIVE_SHARE = TERM_SHARE ** 3;
const FURTHEST = 1000;

export function assessSolution(
  problem: Problem,
  x: Float64Array,
  multipliers: Multipliers,
  witness?: Float64Array,
): Assessment {
  const tangents = tangentsAt(problem, x);
  const objective = new Objective(problem, x, tangents);
  const { value } = objective;
  const slacks = new Slacks(problem, x, tangents, objective.variation);
  const feasibility = slacks.feasibility(multipliers, witness);
  // Without an objective every feasible point is optimal, whatever the multipliers.
  if (!hasObjective(problem)) return summarise({ primal: feasibility.error, dual: 0, gap: 0 }, value, value, value);

  const { units } = slacks;
  const sign = problem.sense === 'minimize' ? 1 : -1;
  const lagrangian = affineLagrangian(problem, x, multipliers, sign, tangents);
  const terms = objective.terms(units);
  const range = Math.max(Math.abs(value), terms, objective.atOrigin);
  const slopes = measureStationarity(problem, x, lagrangian, { objective, units, range, sign });
  // A slope that is only rounding is taken as 0 about x, and not about a distant origin.
  const lowest = lagrangian.constant + slopes.rounded;
  const bound = sign * lowest;

  // Residuals can move both objectives far, and the two shifts tend to cancel in the gap, so they are also priced one by one.
  const rounding = objective.error + lagrangian.constantError + lagrangian.lastDigits + 2 * Math.abs(slopes.exposed);
  const gap = Math.max(Math.abs(value - bound), TERM_SHARE * (feasibility.cost + slopes.cost + rounding));
  const [lesser, greater] = [Math.min(Math.abs(value), Math.abs(bound)), Math.max(Math.abs(value), Math.abs(bound))];
  const fromZero = objective.shareOfUnit(units, Math.max(gap, greater), lagrangian.constantTerms) / TERM_SHARE;
  const relative = (amount: number, size: number) =>
    amount && Math.min(amount / Math.max(size, OBJECTIVE_SHARE * terms), fromZero);
  // An objective that is what is left of far larger terms shows that the origin is far away. Curved rows then have constants of
  // the square of that distance, among which a solver can converge without feeling a contradiction.
  const curved = problem.H.values.length > 0;
  const distance = curved && greater > 0 ? Math.min(FURTHEST, Math.max(1, terms / (SAFETY * greater))) : 1;
  const residuals = {
    primal: distance * feasibility.error,
    dual: Math.max(dualConeError(problem, multipliers), slopes.error, relative(TERM_SHARE * slopes.cost, greater)),
    gap: relative(gap, lesser),
  };
  const safeBound = sign * (lowest - slopes.cost - slopes.mostExposed - lagrangian.constantError);
  const plainGap = (Math.abs(value - bound) + Math.abs(slopes.exposed)) / (SAFETY * USUAL * Math.max(1, greater));
  const conventional = curved ? Math.max(feasibility.conventional, slopes.conventional, plainGap) : 0;
  return summarise(residuals, value, bound, safeBound, conventional);
}
