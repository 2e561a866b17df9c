import { Doubles, Matrix, NO_DOUBLES } from '../shared';

/** Column j is ∇f_j. A "slot" is a place in its values: one variable of one function. */
export let gradients = changetype<Matrix>(0);
/** The form's column scales. */
export let scales = NO_DOUBLES;

export function bindFunctions(pattern: Matrix, columnScales: Doubles): void {
  gradients = pattern;
  scales = columnScales;
}

export function scaleOf(slot: i32): f64 {
  return scales[gradients.indices[slot]];
}

/** A quadratic in the problem's units, with the fields that src/functions/batch.ts writes. Absent parts are 0. */
@unmanaged
export class Member {
  j: i32;
  Q: Matrix | null = null;
  squares: Matrix | null = null;
  offset: Doubles = NO_DOUBLES;
  a: Doubles = NO_DOUBLES;
}
