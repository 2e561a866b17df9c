import type { Problem } from '@cocp/core';
import { isUsed } from '@cocp/core/data';
import { boundsThatMatter } from '@cocp/core/internal';
import type { Scope } from '../functions/scope.js';

/**
 * The problem without the bounds that only stand for "large", or the problem itself when it has none. An interior point drifts
 * towards the middle of such bounds, where no digits are left for the rest.
 */
export function withoutLooseBounds(problem: Problem, scope: Scope): Problem {
  const bounds =
    (problem.lower.some(Number.isFinite) || problem.upper.some(Number.isFinite)) && boundsThatMatter(problem);
  if (!bounds) return problem;
  const { functions } = problem;
  const relaxed = { ...problem, ...bounds };
  // Condition 3.4 may rest on a bound.
  const [holds, held] = [relaxed, problem].map((one) => {
    const lambdaOf = scope.harmonic(one);
    return functions.every((f, k) => f.quadratic || !isUsed(problem, k) || lambdaOf(f) < Infinity);
  });
  return held && !holds ? problem : relaxed;
}

/** Whether a point, or a ray, goes beyond a bound of `problem` that `relaxed` lacks. */
export const crossesBound = (problem: Problem, relaxed: Problem, x: Float64Array, isRay: boolean): boolean =>
  problem.lower.some(
    (lower, j) =>
      (lower !== relaxed.lower[j] && x[j] < (isRay ? 0 : lower)) ||
      (problem.upper[j] !== relaxed.upper[j] && x[j] > (isRay ? 0 : problem.upper[j])),
  );
