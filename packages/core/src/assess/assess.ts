import type { Answer, Assessment } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { isInDomain } from '../numeric/domain.js';
import { forget } from '../numeric/memo.js';
import { hasObjective, usedWithDomains } from '../numeric/terms.js';
import { withAssessor } from './assessor.js';

/** A residual that is not a number counts as infinite. */
const orInfinity = (error: number) => (error >= 0 ? error : Infinity);

/** Measures an answer from the problem's data and the plugins' oracles alone. */
export function assess(problem: Problem, answer: Answer): Assessment {
  forget(problem);
  return assessAgain(problem, answer);
}

/** Within one solve, where the problem is as it was. The rules are in assembly/assess. */
export const assessAgain = (problem: Problem, answer: Answer): Assessment =>
  withAssessor(problem, (assessor) => {
    const { kernels } = assessor;
    const x = assessor.put(answer.x);
    let found: number;
    if (answer.kind === 'unbounded') found = kernels.assessUnboundedness(x, assessor.put(answer.ray));
    else {
      const multipliers = assessor.putMultipliers(answer.multipliers, answer.x);
      if (answer.kind === 'infeasible') found = kernels.assessInfeasibility(x, multipliers);
      else found = kernels.assessSolution(x, multipliers, answer.witness ? assessor.put(answer.witness) : 0);
    }
    const { f64 } = assessor.space;
    const at = found >>> 3;
    const residuals = { primal: orInfinity(f64[at]), dual: orInfinity(f64[at + 1]), gap: orInfinity(f64[at + 2]) };
    // A point on a domain's edge meets the bounds, and a function of the objective is in no row.
    if (answer.kind !== 'infeasible' && !usedWithDomains(problem).every((f) => isInDomain(f, answer.x)))
      residuals.primal = Infinity;
    const solves = answer.kind === 'solution';
    const priced = solves ? hasObjective(problem) : answer.kind === 'infeasible';
    return {
      error: Math.max(residuals.primal, residuals.dual, residuals.gap),
      residuals,
      objective: solves ? f64[at + 3] : Number.NaN,
      bound: solves ? f64[at + 4] : Number.NaN,
      safeBound: solves ? f64[at + 5] : undefined,
      conventional: priced ? f64[at + 6] : undefined,
      unconfirmed: f64[at + 7],
      strict: f64[at + 8],
    };
  });

/** The bounds without those that only stand for "large", or undefined if there are none such. */
export const boundsThatMatter = (problem: Problem): Pick<Problem, 'lower' | 'upper'> | undefined =>
  withAssessor(problem, ({ space, kernels }) => {
    const n = problem.variableCount;
    const [lower, upper] = [space.allocate(8 * n, false), space.allocate(8 * n, false)];
    if (!kernels.dropLooseBounds(lower, upper)) return undefined;
    return { lower: space.doubles(lower, n).slice(), upper: space.doubles(upper, n).slice() };
  });
