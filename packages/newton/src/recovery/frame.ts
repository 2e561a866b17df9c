import type { Answer, Problem } from '@cocp/core';
import { copyOf } from '@cocp/core/data';
import { balanceCones } from './balance-cones.js';
import { recentre } from './recentre.js';

/** A problem in other coordinates, and the way back. */
export interface Frame {
  readonly problem: Problem;
  /** The variables' sizes, for the scaling to start from. */
  readonly sizes?: Float64Array;
  restore(answer: Answer): Answer;
  /** The point for a point of this frame, which may have further variables. */
  place(u: Float64Array): Float64Array;
}

/** Coordinates that suit the neighbourhood of `centre`: it is the origin, and variables and cones are scaled by their sizes there. */
export function frameAt(problem: Problem, centre: Float64Array): Frame {
  const balanced = balanceCones(problem, centre);
  const moved = recentre(balanced?.problem ?? problem, centre);
  return {
    problem: moved.problem,
    sizes: centre.map(Math.abs),
    restore: (answer) => (balanced ? balanced.restore(moved.restore(answer)) : moved.restore(answer)),
    place: (u) => centre.map((value, j) => value + u[j]),
  };
}

export const ownFrame = (problem: Problem): Frame => ({ problem, restore: (answer) => answer, place: (x) => x });

/** The problem's scalar inequalities alone. Every other constraint becomes a constant inside its cone, and its multiplier 0. */
export function scalarFrame(problem: Problem): Frame {
  const h0 = copyOf(problem.h0);
  const kept = h0.map(() => 1);
  for (const { cone, offset } of problem.constraints) {
    if (cone.componentwise) continue;
    cone.interiorPoint(h0.subarray(offset, offset + cone.dimension));
    kept.fill(0, offset, offset + cone.dimension);
  }
  const [G, H] = [problem.G, problem.H].map((M) => ({ ...M, values: M.values.map((v, p) => v * kept[M.indices[p]]) }));
  return {
    ...ownFrame({ ...problem, h0, G, H }),
    restore: (answer) =>
      answer.kind === 'unbounded'
        ? answer
        : { ...answer, multipliers: { ...answer.multipliers, z: answer.multipliers.z.map((v, i) => v * kept[i]) } },
  };
}
