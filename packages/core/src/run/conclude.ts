import { withAssessor } from '../assess/assessor.js';
import { conflictingParts } from '../assess/conflict.js';
import type { Answer, Assessment, Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import type { Result } from '../contracts/result.js';
import { writeDuals } from '../input/duals.js';
import { toArray } from '../input/layout.js';
import { variableLabel } from '../input/names.js';
import { maxAbs } from '../numeric/vector.js';

/** A stalled point within this error, or a hundred tolerances, is `inaccurate` rather than `failed`. */
const NEAR = 1e-4;
const NAMED = 6;
/** Other programs check multipliers to about this, however small a tolerance is asked for. */
const USUAL_TOLERANCE = 1e-8;
const LAST_DIGITS =
  'The solution rests on the last digits of large numbers. Move the origin, or give squares an offset.';

export type Verdict = Omit<Result, 'solver' | 'iterations' | 'seconds'>;

export interface Ending {
  /** For the user's problem, and assessed on it. */
  readonly found?: { readonly answer: Answer; readonly assessment: Assessment };
  /** Why the solve was stopped from outside. */
  readonly limit?: string;
  /** Why the solver gave up. */
  readonly message?: string;
  readonly bound?: number;
  readonly outOfMemory?: boolean;
}

/** The one place where a status is decided. */
export function conclude(problem: Problem, tolerance: number, ending: Ending): Verdict {
  const { found, limit, message, bound, outOfMemory } = ending;
  const cause = limit ?? message ?? 'The solver made no further progress.';
  const proven = Number.isFinite(bound) ? { bound } : {};
  if (!found) return { status: limit ? 'limit' : 'failed', message: cause, ...proven };
  const { answer, assessment } = found;
  const { error, residuals, objective } = assessment;

  if (answer.kind === 'solution') {
    const duals = writeDuals(problem, answer.multipliers);
    const x = toArray(answer.x);
    if (error <= tolerance) {
      const verdict: Verdict = { status: 'optimal', objective, bound: assessment.bound, x, duals, residuals };
      if ((assessment.unconfirmed ?? 0) > Math.max(tolerance, USUAL_TOLERANCE))
        return { ...verdict, status: 'inaccurate', bound: assessment.safeBound, message: LAST_DIGITS };
      return answer.witness ? { ...verdict, witness: toArray(answer.witness) } : verdict;
    }
    // `inaccurate` says that the solver did all it could.
    const near = !outOfMemory && error <= Math.max(NEAR, 100 * tolerance);
    const status = limit ? 'limit' : near ? 'inaccurate' : 'failed';
    const figures = Object.entries(residuals).map(([name, value]) => `${name} ${value.toExponential(1)}`);
    const shortfall = `The best point misses the tolerance ${tolerance}: ${figures.join(', ')}.`;
    // The dual objective bounds the optimum only when the multipliers are feasible.
    const dualBound = residuals.dual <= tolerance ? assessment.safeBound : undefined;
    return { status, message: `${cause} ${shortfall}`, objective, bound: dualBound, x, duals, residuals, ...proven };
  }

  if (error > tolerance) {
    const flaw = error < 1 ? `the certificate's error is ${error.toExponential(1)}` : 'there is no proof';
    const suspicion = `The problem looks ${answer.kind}, but ${flaw}.`;
    const known = answer.kind === 'infeasible' ? describeLeastSize(problem, answer.x, answer.multipliers) : '';
    return { status: limit ? 'limit' : 'failed', message: `${cause} ${suspicion}${known}` };
  }
  if (answer.kind === 'infeasible') {
    const parts = conflictingParts(problem, answer.multipliers).map(({ label }) => label);
    const duals = writeDuals(problem, answer.multipliers, answer.x);
    const conflict = parts.length === 1 ? parts[0] : `all of these: ${shortList(parts)}`;
    return { status: 'infeasible', message: `No point satisfies ${conflict}.`, duals, residuals };
  }
  const ray = toArray(answer.ray.map(divideBy(maxAbs(answer.ray))));
  const moving = [...ray.keys()]
    .filter((j) => Math.abs(ray[j]) > 1e-6)
    .sort((i, j) => Math.abs(ray[j]) - Math.abs(ray[i]));
  const moves = moving.map((j) => `${variableLabel(problem, j)} ${ray[j] > 0 ? 'rises' : 'falls'}`);
  const explanation = `The objective improves without end as ${shortList(moves)}.`;
  return { status: 'unbounded', message: explanation, x: toArray(answer.x), ray, residuals };
}

function describeLeastSize(problem: Problem, x: Float64Array, multipliers: Multipliers): string {
  const least = withAssessor(problem, (assessor) =>
    assessor.kernels.leastFeasibleSize(assessor.put(x), assessor.putMultipliers(multipliers, x)),
  );
  const size = 10 ** Math.floor(Math.log10(least));
  if (!(size > 0 && size < Infinity)) return '';
  return ` No feasible point has all its variables smaller than ${size.toExponential(0)}.`;
}

const divideBy = (size: number) => (value: number) => value / size;

const shortList = (items: readonly string[]) =>
  items.slice(0, NAMED).join(', ') + (items.length > NAMED ? `, and ${items.length - NAMED} more` : '');
