import type { Problem } from '@cocp/core';
import { isUsed, regionOf, zeros } from '@cocp/core/data';
import { forcedSizes, magnitudes, variableUnits } from '@cocp/core/internal';

/** A bound is loose when it allows this many times the size that the other constants suggest. */
const LOOSE = 1e6;

/**
 * The problem without the bounds that only stand for "large", or the problem itself when it has none. An interior point drifts
 * towards the middle of such bounds, where no digits are left for the rest.
 */
export function withoutLooseBounds(problem: Problem): Problem {
  const { lower, upper, functions, b, h0 } = problem;
  const forced = forcedSizes(problem);
  let units: Float64Array | undefined;
  const isLoose = (room: number, j: number) => {
    // Forced sizes are generous, and at hand, so they rule out most bounds first.
    if (!(room > (forced[j] < Infinity ? Math.sqrt(LOOSE) * forced[j] : 0) && room < Infinity)) return false;
    units ??= variableUnits(
      problem,
      { variables: zeros(lower.length), equalities: magnitudes(b), rows: magnitudes(h0) },
      0,
    ).typical;
    return room > LOOSE * units[j] && units[j] > 0;
  };
  if (!lower.some((bound, j) => isLoose(-bound, j) || isLoose(upper[j], j))) return problem;
  const relaxed = {
    ...problem,
    lower: lower.map((bound, j) => (isLoose(-bound, j) ? -Infinity : bound)),
    upper: upper.map((bound, j) => (isLoose(bound, j) ? Infinity : bound)),
  };
  // Condition 3.4 may rest on a bound.
  const region = regionOf(relaxed);
  const holds = functions.every((f, k) => f.quadratic || !isUsed(problem, k) || f.harmonic(region).status === 'holds');
  return holds ? relaxed : problem;
}

/** Whether a point, or a ray, goes beyond a bound of `problem` that `relaxed` lacks. */
export const crossesBound = (problem: Problem, relaxed: Problem, x: Float64Array, isRay: boolean): boolean =>
  problem.lower.some(
    (lower, j) =>
      (lower !== relaxed.lower[j] && x[j] < (isRay ? 0 : lower)) ||
      (problem.upper[j] !== relaxed.upper[j] && x[j] > (isRay ? 0 : problem.upper[j])),
  );
