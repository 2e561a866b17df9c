import type { Problem } from './problem.js';

/**
 * Multipliers of the Lagrangian, in which the objective is negated when maximising:
 *
 *     objective − y·(Ax − b) − lower·(x − l) − upper·(u − x) − z·(h0 − Gx − Hf(x))
 */
export interface Multipliers {
  readonly y: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Stacked like the problem's h0. */
  readonly z: Float64Array;
  /**
   * A dual bound replaces each function by a tangent, which lies below it. Entry j is the point, on the function's support,
   * where its tangent touches. An absent entry means the answer's x.
   */
  readonly tangents?: readonly (Float64Array | undefined)[];
}

/** What a solver puts forward. It becomes a status only once it has been assessed on the user's problem. */
export type Answer =
  | {
      readonly kind: 'solution';
      readonly x: Float64Array;
      readonly multipliers: Multipliers;
      /** A smaller feasible point, for when x is so large that its own terms could hide a contradiction. */
      readonly witness?: Float64Array;
    }
  /** Without the objective, the Lagrangian is positive everywhere. x is only where the tangents touch. */
  | { readonly kind: 'infeasible'; readonly x: Float64Array; readonly multipliers: Multipliers }
  /** x is feasible, and stays so along the ray while the objective improves. */
  | { readonly kind: 'unbounded'; readonly x: Float64Array; readonly ray: Float64Array };

/** Relative errors; docs/results.md defines them. */
export interface Residuals {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

/** How well an answer stands up on a problem. */
export interface Assessment {
  /** The largest of the residuals. The answer is accepted when this is within the tolerance. */
  readonly error: number;
  readonly residuals: Residuals;
  /** In the problem's own sense. NaN when the answer's kind has none. */
  readonly objective: number;
  readonly bound: number;
  /** The bound, less what the slopes and rounding could be worth. It is valid when the dual residual is within the tolerance. */
  readonly safeBound?: number;
  /**
   * The error by the usual tests, which depend on the units. A solver aims at it too, so that others can check its answers.
   * A solution that fails them may be a far origin's doing.
   */
  readonly conventional?: number;
  /** The part of a solution's `conventional` that makes it `inaccurate`: a shortfall among large constants, or a gradient's last digits. */
  readonly unconfirmed?: number;
  /** What a solver should go on reducing: a solution's gap with less excused, or the violation of a ray's point with less rounding. */
  readonly strict?: number;
}

/** An equivalent problem, and the way back from it. Its objective has the same sense and the same optimal value. */
export interface Rewriting {
  readonly name: string;
  readonly problem: Problem;
  /** Maps an answer for the rewritten problem to one for the original. */
  restore(answer: Answer): Answer;
}
