import type { Answer, Assessment, Problem, Residuals, Result } from '@cocp/core';
import { assess, InvalidInputError } from '@cocp/core';
import { describeValue, readDenseVector, readMultipliers } from '@cocp/core/data';
import { readTolerance } from './tolerance.js';

export interface Verification {
  /** Whether the result's data prove its status. Only `optimal`, `infeasible` and `unbounded` can be proved. */
  readonly verified: boolean;
  /** What stands in the way, one sentence each. Empty when verified. */
  readonly failures: string[];
  /** Measured afresh. Absent when the result holds nothing to measure. */
  readonly residuals?: Residuals;
  /** The objective at the result's point. */
  readonly objective?: number;
  /** The dual objective at the result's multipliers. */
  readonly bound?: number;
}

type Claimed = Pick<Result, 'status' | 'objective' | 'bound' | 'x' | 'duals' | 'ray' | 'witness'>;

const PROVABLE = ['optimal', 'infeasible', 'unbounded'];

const MEANINGS: Record<Answer['kind'], Partial<Record<keyof Residuals, string>>> = {
  solution: {
    primal: 'The point is not feasible',
    dual: 'The multipliers are not feasible for the dual problem',
    gap: 'The objective and the dual bound differ',
  },
  infeasible: { dual: 'The multipliers do not prove infeasibility' },
  unbounded: { primal: 'The point is not feasible', dual: 'The ray does not prove unboundedness' },
};

/**
 * Checks a result against the problem's data and the plugins' oracles, trusting no figure in it. The result may have been
 * through JSON. A malformed result is a failure in the report; only a bad tolerance throws InvalidInputError.
 */
export function verify(problem: Problem, result: Claimed, options: { readonly tolerance?: number } = {}): Verification {
  const tolerance = readTolerance(options.tolerance);
  const failures: string[] = [];
  if (!PROVABLE.includes(result?.status)) failures.push(`The status ${describeValue(result?.status)} claims no proof.`);
  let answer: Answer;
  try {
    answer = readAnswer(problem, result ?? {});
  } catch (error) {
    if (!(error instanceof InvalidInputError)) throw error;
    return { verified: false, failures: [...failures, `${error.message}.`] };
  }

  const assessment = assess(problem, answer);
  const { residuals, objective, bound } = assessment;
  for (const name of ['primal', 'dual', 'gap'] as const) {
    if (residuals[name] <= tolerance) continue;
    failures.push(`${MEANINGS[answer.kind][name]}: the relative error is ${residuals[name].toExponential(1)}.`);
  }
  if (answer.kind !== 'solution') return { verified: failures.length === 0, failures, residuals };
  failures.push(...misreports(result, assessment, tolerance));
  return { verified: failures.length === 0, failures, residuals, objective, bound };
}

function readAnswer(problem: Problem, result: Claimed): Answer {
  const n = problem.variableCount;
  const field = <Name extends 'x' | 'ray' | 'duals'>(name: Name) => {
    const value = result[name];
    if (typeof value === 'object' && value !== null) return value;
    throw new InvalidInputError(name, `the result needs this field, but has ${describeValue(value)}`);
  };
  if (result.status === 'infeasible') {
    const x = readDenseVector(result.x, 'x', n);
    return { kind: 'infeasible', x, multipliers: readMultipliers(problem, field('duals')) };
  }
  const x = readDenseVector(field('x'), 'x', n);
  if (result.status === 'unbounded') return { kind: 'unbounded', x, ray: readDenseVector(field('ray'), 'ray', n) };
  const witness = result.witness === undefined ? undefined : readDenseVector(result.witness, 'witness', n);
  return { kind: 'solution', x, multipliers: readMultipliers(problem, field('duals')), witness };
}

function misreports(result: Claimed, assessment: Assessment, tolerance: number): string[] {
  // A solver that stops early may report a bound from its own theory, which no multipliers reproduce.
  const names = result.status === 'optimal' ? (['objective', 'bound'] as const) : (['objective'] as const);
  return names.flatMap((name) => {
    const [reported, actual] = [result[name], assessment[name]];
    if (reported === undefined) return [];
    // A stored bound may not have been lowered by what its slopes are worth, which `safeBound` covers.
    const { objective, bound, safeBound = bound } = assessment;
    const room =
      tolerance * Math.abs(actual) + Math.abs(objective - bound) + (name === 'bound' ? Math.abs(bound - safeBound) : 0);
    if (typeof reported === 'number' && Math.abs(reported - actual) <= room) return [];
    return [`The reported ${name} is ${describeValue(reported)}, but the result's own data give ${actual}.`];
  });
}
