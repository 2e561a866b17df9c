import type { Cone, ConvexFunction, Problem, SparseMatrix } from '@cocp/core';

/** `copies` equal cones on consecutive rows. */
export interface ConeGroup {
  readonly cone: Cone;
  readonly copies: number;
  readonly offset: number;
}

/**
 * A problem as the solvers see it, presolved and scaled:
 *
 *     minimise c·x + weights·f(x)   subject to   A x = b,   h0 − G x − H f(x) ∈ K.
 *
 * Bounds have become rows. All componentwise rows make up the first group, and equal cones stand together.
 */
export interface StandardForm {
  readonly problem: Problem;
  readonly n: number;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  readonly A: SparseMatrix;
  readonly b: Float64Array;
  readonly h0: Float64Array;
  readonly G: SparseMatrix;
  readonly H: SparseMatrix;
  readonly groups: readonly ConeGroup[];
  /** The functions in use. They still take the problem's own variables; `Functions` evaluates them in the form's. */
  readonly functions: readonly ConvexFunction[];
  readonly origin: Origin;
  readonly scales: Scales;
}

/** Where the form's rows and columns are in the problem. */
export interface Origin {
  /** The problem's variable for each of the form's. */
  readonly variables: Int32Array;
  /** The inverse: −1 for a variable that presolve fixed. */
  readonly columns: Int32Array;
  /** The problem's x with the fixed variables' values, and 0 elsewhere. */
  readonly fixed: Float64Array;
  /** The problem's equality, or ~j for "variable j equals its bounds". */
  readonly equalities: Int32Array;
  /** The problem's stacked row, or ~(2j) and ~(2j + 1) for the lower and upper bound of variable j. */
  readonly rows: Int32Array;
  /** The problem's position for each function. */
  readonly functions: readonly number[];
  /** The part of the problem's objective that is constant. */
  readonly constant: number;
}

/** The problem's x is `columns` times the form's. The form's rows and objective are the problem's times the rest. */
export interface Scales {
  readonly columns: Float64Array;
  readonly equalities: Float64Array;
  readonly rows: Float64Array;
  /** Negative when the problem maximises. */
  readonly objective: number;
}
