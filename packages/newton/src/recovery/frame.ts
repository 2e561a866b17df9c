import type { Answer, Problem } from '@cocp/core';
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
