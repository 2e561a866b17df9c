import { orthant } from '@cocp/cone-orthant';
import type { Cone, ConvexFunction, Problem, SparseMatrix } from '@cocp/core';
import { addProduct, copyOf, dot, integersOf, isUsed, zeros } from '@cocp/core/data';
import { equilibrate } from './equilibrate.js';
import { fixVariables } from './presolve.js';
import { arrangeRows, selectEqualities } from './rows.js';
import { select } from './select.js';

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

/** `sizes` are the variables' sizes as far as they are known, from which the scaling starts. */
export function standardForm(problem: Problem, sizes?: Float64Array): StandardForm {
  const { H, weights } = problem;
  const used = [...weights.keys()].filter((j) => isUsed(problem, j));
  const functions = used.map((j) => problem.functions[j]);
  const { variables, columns, fixed } = fixVariables(problem, functions);
  const [b, h0] = [copyOf(problem.b), copyOf(problem.h0)];
  if (variables.length < problem.variableCount) {
    addProduct(problem.A, fixed, b, -1);
    addProduct(problem.G, fixed, h0, -1);
  }
  const equalities = selectEqualities(problem, variables, b);
  const { rows, groups, scalars } = arrangeRows(problem, variables, h0);
  const { lower, upper } = problem;
  const form = {
    problem,
    n: variables.length,
    c: gather(variables, (j) => problem.c[j]),
    weights: gather(used, (j) => weights[j]),
    A: select(problem.A, equalities, variables, (code) => ({ column: columns[code], value: 1 })),
    b: gather(equalities, (i) => (i >= 0 ? b[i] : lower[~i])),
    h0: gather(rows, (i) => (i >= 0 ? h0[i] : ~i & 1 ? upper[~i >> 1] : -lower[~i >> 1])),
    G: select(problem.G, rows, variables, (code) => ({ column: columns[code >> 1], value: code & 1 ? 1 : -1 })),
    H: select(H, rows, integersOf(used)),
    groups: scalars > 0 ? [{ cone: orthant(scalars), copies: 1, offset: 0 }, ...groups] : groups,
    functions,
    origin: {
      variables,
      columns,
      fixed,
      equalities,
      rows,
      functions: used,
      constant: problem.constant + dot(problem.c, fixed),
    },
  };
  return Object.assign(form, { scales: equilibrate(form, problem.sense === 'minimize' ? 1 : -1, sizes) });
}

function gather(sources: ArrayLike<number>, value: (source: number) => number): Float64Array {
  const out = zeros(sources.length);
  for (let i = 0; i < out.length; i++) out[i] = value(sources[i]);
  return out;
}
