import type { SolveOptions as CommonOptions, Problem, Result, Route, Solver } from '@cocp/core';
import { InvalidInputError, solveWith, solveWithAsync } from '@cocp/core';
import { describeValue } from '@cocp/core/data';
import { iriImai } from '@cocp/solver-irimai';
import { pathFollowing } from '@cocp/solver-pathfollow';
import { chooseRoute } from './route.js';

export interface SolveOptions extends CommonOptions {
  /** `auto`, the default, may rewrite the problem. A solver that is named gets the functions as they are, and may refuse them. */
  readonly solver?: 'auto' | 'pathfollow' | 'irimai' | Solver;
}

function methodFor(problem: Problem, { solver = 'auto' }: SolveOptions): Solver | Route {
  if (solver === 'auto') return chooseRoute(problem);
  if (solver === 'pathfollow') return pathFollowing();
  if (solver === 'irimai') return iriImai();
  if (typeof solver?.steps === 'function') return solver;
  throw new InvalidInputError(
    'solver',
    `expected "auto", "pathfollow", "irimai" or a solver, found ${describeValue(solver)}`,
  );
}

/** Adds the time spent on choosing the route. */
const timed = (result: Result, start: number): Result =>
  Object.assign(result, { seconds: (performance.now() - start) / 1000 });

/** Solves by a route whose conditions hold. Throws RefusalError when there is none. */
export function solve(problem: Problem, options: SolveOptions = {}): Result {
  const start = performance.now();
  return timed(solveWith(methodFor(problem, options), problem, options), start);
}

/** Like `solve`, but gives way to other work between steps. */
export async function solveAsync(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const start = performance.now();
  return timed(await solveWithAsync(methodFor(problem, options), problem, options), start);
}
