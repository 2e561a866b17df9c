import type { Problem, Result, SolveOptions, Solver } from '@cocp/core';
import { InvalidInputError, solveWith, solveWithAsync } from '@cocp/core';
import { describeValue } from '@cocp/core/data';
import { primalSteps } from './primal/index.js';
import { primalDualSteps } from './primal-dual/steps.js';

export interface PathFollowingOptions {
  /** `primal-dual`, the default, is the fast method. `primal` keeps every iterate feasible and carries Theorem 2.1's guarantee. */
  readonly method?: 'primal-dual' | 'primal';
}

/** Path-following, for quadratic functions with any self-concordant barrier. */
export function pathFollowing({ method = 'primal-dual' }: PathFollowingOptions = {}): Solver {
  if (method !== 'primal-dual' && method !== 'primal') {
    throw new InvalidInputError('method', `expected "primal-dual" or "primal", found ${describeValue(method)}`);
  }
  return {
    name: 'pathfollow',
    requirements: { everyCone: ['3.1', '3.2'], curved: ['3.3'], quadraticOnly: true },
    iterationLimit: method === 'primal' ? 2000 : 500,
    steps: method === 'primal' ? primalSteps : primalDualSteps,
  };
}

export const solve = (problem: Problem, options?: SolveOptions & PathFollowingOptions): Result =>
  solveWith(pathFollowing(options), problem, options);

export const solveAsync = (problem: Problem, options?: SolveOptions & PathFollowingOptions): Promise<Result> =>
  solveWithAsync(pathFollowing(options), problem, options);
