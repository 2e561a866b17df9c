import type { Problem, Result, SolveOptions, Solver } from '@cocp/core';
import { InvalidInputError } from '@cocp/core';
import { describeValue } from '@cocp/core/data';
import { solveChecked, solveCheckedAsync, violationsOf } from '@cocp/core/internal';
import { nativeSolver, quadraticSolver } from './solvers.js';

export interface PathFollowingOptions {
  /** `primal-dual`, the default, is the fast method. `primal` keeps every iterate feasible and carries Theorem 2.1's guarantee. */
  readonly method?: 'primal-dual' | 'primal';
  /**
   * Lets the primal–dual method take any smooth convex function as it is, with a line search. The paper's conditions do not hold
   * there, so no iteration bound applies, and the result's `caveat` says so. The answer is assessed like any other.
   */
  readonly nativeFunctions?: boolean;
}

/** Path-following, for quadratic functions with any self-concordant barrier. */
export function pathFollowing({ method, nativeFunctions = false }: PathFollowingOptions = {}): Solver {
  const solver = quadraticSolver(method);
  if (typeof nativeFunctions !== 'boolean')
    throw new InvalidInputError('nativeFunctions', `expected true or false, found ${describeValue(nativeFunctions)}`);
  if (nativeFunctions && method === 'primal')
    throw new InvalidInputError('nativeFunctions', 'it goes with the primal-dual method');
  return nativeFunctions ? nativeSolver() : solver;
}

/** The shortcuts below leave out the code for `nativeFunctions` and for Condition 3.4, which would otherwise be in every bundle. */
function solverFor(options?: PathFollowingOptions): Solver {
  if (options?.nativeFunctions)
    throw new InvalidInputError('nativeFunctions', 'use solveWith(pathFollowing({ nativeFunctions: true }), problem)');
  return quadraticSolver(options?.method);
}

export const solve = (problem: Problem, options?: SolveOptions & Pick<PathFollowingOptions, 'method'>): Result =>
  solveChecked(violationsOf, solverFor(options), problem, options);

export const solveAsync = (
  problem: Problem,
  options?: SolveOptions & Pick<PathFollowingOptions, 'method'>,
): Promise<Result> => solveCheckedAsync(violationsOf, solverFor(options), problem, options);
