import type { Rewriting } from './answer.js';
import type { Cone } from './cone.js';
import type { Problem } from './problem.js';

/** What a cone may put in a problem's place: an equivalent problem, or its dual. */
export interface Reformulation extends Rewriting {
  /** Set when `problem` is a dual. Its sense is the opposite, and `restore` turns rays into certificates and certificates into rays. */
  readonly dual?: boolean;
  /** The original's objective for a value of this one's, when they differ. */
  objective?(value: number): number;
  /** The sizes to expect of the variables, from which the scaling starts. 0 is unknown. */
  readonly sizes?: Float64Array;
  /** Estimates of an iteration's flops: on the original, and on what `sparingly` gives, if that is anything else. */
  readonly plainFlops: number;
  readonly sparingFlops?: number;
}

/** A cone with one more capability, which concerns whole problems. */
export interface ReformulatingCone extends Cone {
  /**
   * Given a problem that has this cone: one that the primal–dual method will solve faster or more accurately, or undefined. Answers
   * are still assessed on the original. Of the cones that share one such function, only the first is asked. After a stall it is
   * asked to rewrite `sparingly`, with nothing that could have caused one.
   */
  reformulate(problem: Problem, sparingly: boolean): Reformulation | undefined;
}
