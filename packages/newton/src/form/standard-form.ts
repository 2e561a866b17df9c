import { orthant } from '@cocp/cone-orthant';
import type { Cone, ConvexFunction, Problem, SparseMatrix } from '@cocp/core';
import { copyOf } from '@cocp/core/data';
import { type Address, loadProblem, sizeOf, Workspace } from '@cocp/core/internal';
import { kernelsIn } from '../kernels.js';
import { groupCones } from './rows.js';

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
  const { lines, entries } = sizeOf(problem);
  return Workspace.build(256 * lines + 40 * entries + 4096, (space) => {
    const kernels = kernelsIn(space);
    const start = space.bottom;
    loadProblem(space, kernels, problem, false);
    const rows = kernels.presolve();
    const cones = groupCones(space, problem, rows);
    const dimensions = [1];
    for (let g = 1; g < cones.length; g++) dimensions.push(cones[g].dimension);
    const known = sizes ? space.put(sizes, false) : 0;
    kernels.completeForm(rows, dimensions.length, space.putIntegers(dimensions, false), known);
    const form = readForm(space, start, problem, cones);
    space.release();
    return form;
  });
}

/** Copies out the `Form` of assembly/form/form.ts, which is at `start` and is followed by its arrays. */
function readForm(space: Workspace, start: Address, problem: Problem, cones: readonly Cone[]): StandardForm {
  const { f64, i32 } = space;
  const { buffer, byteOffset } = copyOf(f64.subarray(start / 8, space.bottom / 8));
  const doubles = (field: number, length: number) =>
    new Float64Array(buffer, byteOffset + (i32[field] >>> 0) - start, length);
  const integers = (field: number, length: number) =>
    new Int32Array(buffer, byteOffset + (i32[field] >>> 0) - start, length);
  const matrix = (field: number): SparseMatrix => {
    const own = i32[field] >>> 2;
    const columns = i32[own + 1];
    const starts = integers(own + 2, columns + 1);
    const count = starts[columns];
    return { rows: i32[own], columns, starts, indices: integers(own + 3, count), values: doubles(own + 4, count) };
  };
  let field = start / 4 + 4;
  const A = matrix(field++);
  const G = matrix(field++);
  const H = matrix(field++);
  const c = doubles(field++, A.columns);
  const weights = doubles(field++, H.columns);
  const b = doubles(field++, A.rows);
  const h0 = doubles(field++, G.rows);
  const origin = {
    variables: integers(field++, A.columns),
    columns: integers(field++, problem.variableCount),
    fixed: doubles(field++, problem.variableCount),
    equalities: integers(field++, A.rows),
    rows: integers(field++, G.rows),
    functions: [] as number[],
    constant: f64[start / 8],
  };
  const functions: ConvexFunction[] = [];
  for (let j = 0, used = i32[field++] >>> 2; j < H.columns; j++) {
    origin.functions.push(i32[used + j]);
    functions.push(problem.functions[i32[used + j]]);
  }
  const scales = {
    columns: doubles(field++, A.columns),
    equalities: doubles(field++, A.rows),
    rows: doubles(field++, G.rows),
    objective: f64[start / 8 + 1],
  };
  const groups: ConeGroup[] = [];
  for (let g = 0, starts = i32[field] >>> 2; g < i32[field + 1]; g++) {
    const offset = i32[starts + g];
    const length = i32[starts + g + 1] - offset;
    const cone = length > 0 && (g === 0 ? orthant(length) : cones[g]);
    if (cone) groups.push({ cone, copies: length / cone.dimension, offset });
  }
  return { problem, n: A.columns, c, weights, A, b, h0, G, H, groups, functions, origin, scales };
}
