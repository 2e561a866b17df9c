import type { Answer, Rewriting } from '../contracts/answer.js';
import { InvalidInputError } from '../contracts/errors.js';
import type { Problem } from '../contracts/problem.js';
import type { SolveOptions, SolverContext } from '../contracts/solver.js';
import { readMultipliers } from '../input/duals.js';
import { readDenseVector } from '../input/input.js';
import { describeValue } from '../input/limits.js';

/** A result does not show the variables that a rewriting added, so its answer to the rewritten problem is kept beside it. */
const rewritten = new WeakMap<object, Answer>();

export const rememberRewritten = (result: object, answer: Answer): void => void rewritten.set(result, answer);

/** A warm start for the problem that the solver is handed. One without a point, as an infeasible result is, is ignored. */
export function readStart(
  start: SolveOptions['start'],
  problem: Problem,
  rewriting?: Rewriting,
): SolverContext['start'] {
  if (start === undefined) return undefined;
  if (typeof start !== 'object' || start === null)
    throw new InvalidInputError('start', `expected an earlier result or a point, found ${describeValue(start)}`);
  if ('length' in start) return readStart({ x: Array.from(start) }, problem, rewriting);
  if (start.x === undefined) return undefined;
  const x = readDenseVector(start.x, 'start.x', problem.variableCount);
  if (!rewriting) return { x, multipliers: readMultipliers(problem, { ...start.duals, tangents: undefined }) };
  const known = rewritten.get(start);
  const { variableCount, h0, b } = rewriting.problem;
  if (known?.kind !== 'solution') return undefined;
  const { y, z } = known.multipliers;
  return known.x.length === variableCount && y.length === b.length && z.length === h0.length ? known : undefined;
}
