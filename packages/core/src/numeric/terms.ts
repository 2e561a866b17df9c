import type { ConvexFunction } from '../contracts/function.js';
import type { Problem } from '../contracts/problem.js';
import { withinDomains } from './domain.js';
import { perProblem } from './memo.js';
import { zeros } from './scratch.js';

export const isAffine = ({ quadratic }: ConvexFunction): boolean =>
  quadratic !== undefined && quadratic.Q === undefined && quadratic.squares === undefined;

/** Whether function j appears in the objective or in a constraint. */
export function isUsed({ H, weights }: Problem, j: number): boolean {
  for (let p = H.starts[j]; p < H.starts[j + 1]; p++) if (H.values[p] !== 0) return true;
  return weights[j] !== 0;
}

export const usedWithDomains = perProblem((problem) =>
  problem.functions.filter((f, k) => f.domain && isUsed(problem, k)),
);

export const hasObjective = ({ c, weights }: Problem): boolean =>
  c.some((cost) => cost !== 0) || weights.some((weight) => weight !== 0);

/** The position of the constraint that owns a stacked row. */
export function constraintOfRow({ constraints }: Problem, row: number): number {
  let [low, high] = [0, constraints.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (constraints[middle].offset <= row) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Visits each function's nonzero weight h_j in each constraint, as entries `start` to `end` of H. */
export function forEachTerm(
  problem: Problem,
  visit: (j: number, constraint: number, start: number, end: number) => void,
): void {
  const { starts, indices, values, columns } = problem.H;
  for (let j = 0; j < columns; j++) {
    for (let p = starts[j]; p < starts[j + 1]; ) {
      const i = constraintOfRow(problem, indices[p]);
      const { offset, cone } = problem.constraints[i];
      const start = p;
      let nonzero = false;
      for (; p < starts[j + 1] && indices[p] < offset + cone.dimension; p++) nonzero ||= values[p] !== 0;
      if (nonzero) visit(j, i, start, p);
    }
  }
}

/**
 * The point within the bounds that is nearest to x, or to the origin. A domain is open, so a variable that would land on its edge
 * stays where it is if that is inside, and otherwise goes well inside.
 */
export function nearestWithinBounds(problem: Problem, x?: Float64Array): Float64Array {
  const { lower, upper } = problem;
  const point = zeros(lower.length);
  for (let j = 0; j < point.length; j++) point[j] = Math.min(upper[j], Math.max(lower[j], x ? x[j] : 0));
  const domain = withinDomains(problem, usedWithDomains(problem));
  domain?.lower.forEach((least, j) => {
    const isInside = (value = 0) => value > least && value < domain.upper[j];
    if (isInside(point[j])) return;
    const box = lower[j] < upper[j] ? problem : domain;
    const margin = Math.min(1 + Math.abs(point[j]), (box.upper[j] - box.lower[j]) / 2);
    point[j] = x && isInside(x[j]) ? x[j] : point[j] > least ? box.upper[j] - margin : box.lower[j] + margin;
  });
  return point;
}
