import { Doubles, Ints, Matrix, NO_DOUBLES, NO_INTS, record } from '../shared';

/** A `StandardForm` in the making. src/form/standard-form.ts reads the fields in this order. */
@unmanaged
export class Form {
  constant: f64;
  objectiveScale: f64;
  A: Matrix = changetype<Matrix>(0);
  G: Matrix = changetype<Matrix>(0);
  H: Matrix = changetype<Matrix>(0);
  c: Doubles = NO_DOUBLES;
  weights: Doubles = NO_DOUBLES;
  b: Doubles = NO_DOUBLES;
  h0: Doubles = NO_DOUBLES;
  // Its `Origin`.
  variables: Ints = NO_INTS;
  columns: Ints = NO_INTS;
  fixed: Doubles = NO_DOUBLES;
  equalities: Ints = NO_INTS;
  rows: Ints = NO_INTS;
  functions: Ints = NO_INTS;
  // Its `Scales`.
  columnScales: Doubles = NO_DOUBLES;
  equalityScales: Doubles = NO_DOUBLES;
  rowScales: Doubles = NO_DOUBLES;
  /** Each group's first row. Group 0 holds the scalar rows, and any may be empty. */
  groupStarts: Ints = NO_INTS;
  groupCount: i32;
  dimensions: Ints = NO_INTS;
  n: i32;
}

export let form = changetype<Form>(0);

export function beginForm(): void {
  form = record<Form>(true);
}
