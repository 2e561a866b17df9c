// The problem that src/wasm/load-problem.ts has put into the workspace.
import { Doubles, Ints, NO_DOUBLES, NO_INTS } from './arrays';
import { Matrix } from './matrix';

const NO_MATRIX = changetype<Matrix>(0);

export let n = 0;
/** 1 to minimise, and −1 to maximise. */
export let sense: f64 = 1;
export let constant: f64 = 0;
export let c = NO_DOUBLES;
export let weights = NO_DOUBLES;
export let b = NO_DOUBLES;
export let h0 = NO_DOUBLES;
export let lower = NO_DOUBLES;
export let upper = NO_DOUBLES;
export let A = NO_MATRIX;
export let G = NO_MATRIX;
export let H = NO_MATRIX;

export function bindProblem(sign: f64, offset: f64, addresses: Ints): void {
  sense = sign;
  constant = offset;
  c = changetype<Doubles>(addresses[0]);
  weights = changetype<Doubles>(addresses[1]);
  b = changetype<Doubles>(addresses[2]);
  h0 = changetype<Doubles>(addresses[3]);
  lower = changetype<Doubles>(addresses[4]);
  upper = changetype<Doubles>(addresses[5]);
  A = changetype<Matrix>(addresses[6]);
  G = changetype<Matrix>(addresses[7]);
  H = changetype<Matrix>(addresses[8]);
  n = A.columns;
  constraintCount = addresses[9];
  coneStarts = changetype<Ints>(addresses[10]);
  coneKinds = changetype<Ints>(addresses[11]);
  kindCount = addresses[12];
  kindTraits = changetype<Ints>(addresses[13]);
  slopes = changetype<Matrix>(addresses[14]);
  roots = changetype<Doubles>(addresses[15]);
  sketchValues = changetype<Doubles>(addresses[16]);
  writtenConstants = changetype<Doubles>(addresses[17]);
  functionTraits = changetype<Ints>(addresses[18]);
}

// Each constraint's first row, and its kind. Interchangeable cones are of one kind, and all componentwise ones are of kind 0.
export let constraintCount = 0;
export let coneStarts = NO_INTS;
export let coneKinds = NO_INTS;
export let kindCount = 0;
export let kindTraits = NO_INTS;
export const MATRICES = 1;
export const DECOMPOSES = 2;
/** Several coordinates lead, as a matrix's diagonal does or a power cone's x and y. Each may then have a unit of its own. */
export const SEVERAL_UNITS = 4;
/** They hold the one coordinate that does not lead, and are no matrix. A power cone's z then has the unit of x^α·y^(1 − α). */
export const TIED_UNITS = 8;

// The functions' sketches. Column k of `slopes` is function k's support, if it is in use, and `roots` has the same pattern.
export let slopes = NO_MATRIX;
export let roots = NO_DOUBLES;
export let sketchValues = NO_DOUBLES;
export let writtenConstants = NO_DOUBLES;
let functionTraits = NO_INTS;
export const USED = 1;
export const SKETCHED = 2;
export const QUADRATIC = 4;
export const AFFINE = 8;
export const PLAIN_SQUARES = 16;
export const HAS_DOMAIN = 32;
/** Each of its squares has one variable, as those of a distance do. */
export const SEPARABLE = 64;

export function is(k: i32, trait: i32): bool {
  return (functionTraits[k] & trait) !== 0;
}
