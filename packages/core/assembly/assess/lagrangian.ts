import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { doubles, record } from '../shared/heap';
import { addTransposedProduct, larger, raiseColumns } from '../shared/matrix';
import {
  A,
  b,
  c,
  coneKinds,
  coneStarts,
  constant,
  constraintCount,
  G,
  H,
  h0,
  is,
  lower,
  n,
  PLAIN_SQUARES,
  roots,
  SEPARABLE,
  slopes,
  upper,
  weights,
  writtenConstants,
} from '../shared/problem';
import { magnitudes, setScaled } from '../shared/vector';
import { gaugeOf } from './cone-error';
import { ROUNDOFF, Tangents, tangentsAt } from './terms';

/** src/assess/assessor.ts writes the fields in this order. */
@unmanaged
export class Multipliers {
  y: Doubles = NO_DOUBLES;
  z: Doubles = NO_DOUBLES;
  lower: Doubles = NO_DOUBLES;
  upper: Doubles = NO_DOUBLES;
  /** Where the tangents touch, with the pattern of `slopes`, unless that is at x. */
  points: Doubles = NO_DOUBLES;
}

/**
 * The Lagrangian with each function replaced by a tangent: constant + slope·x. With multipliers in their cones it lies below
 * the objective on the feasible set, so a slope of 0 makes `constant` a lower bound.
 */
@unmanaged
export class AffineLagrangian {
  constant: f64;
  /** The sum of the magnitudes of what was added up to give `constant`, and the rounding inside the functions' values. */
  constantTerms: f64;
  constantError: f64;
  /** What the last digits of the functions' constants are worth. Squares that were multiplied out have large ones. */
  lastDigits: f64;
  slope: Doubles = NO_DOUBLES;
  /** The largest term of each slope, and the rounding inside the functions' gradients. */
  slopeTerms: Doubles = NO_DOUBLES;
  slopeErrors: Doubles = NO_DOUBLES;
  /** 1 for the variables of plain sums of squares, whose curvature makes up for the rounding in their gradients. */
  inSquares: Doubles = NO_DOUBLES;
  /** The curvature that each variable has from squares of itself alone. It limits what a slope can be worth. */
  bends: Doubles = NO_DOUBLES;
  /** For each variable, how far out the tangents touch. */
  extent: Doubles = NO_DOUBLES;

  add(term: f64): void {
    this.constant += term;
    this.constantTerms += abs(term);
  }

  addTangent(k: i32, weight: f64, tangents: Tangents, x: Doubles, points: Doubles): void {
    this.add(weight * tangents.values[k]);
    const plain = is(k, PLAIN_SQUARES);
    let shift: f64 = 0;
    let shiftTerms: f64 = 0;
    let shiftError: f64 = 0;
    for (let p = slopes.starts[k], end = slopes.starts[k + 1]; p < end; p++) {
      const j = slopes.indices[p];
      const at = points === NO_DOUBLES ? x[j] : points[p];
      const term = weight * tangents.gradients[p];
      const error = tangents.gradientErrors[p];
      shift += term * at;
      shiftTerms += abs(term * at);
      shiftError += error * abs(at);
      this.slope[j] += term;
      if (plain) this.inSquares[j] = 1;
      if (is(k, SEPARABLE)) this.bends[j] += weight * roots[p] * roots[p];
      this.slopeErrors[j] += abs(weight) * error;
      this.slopeTerms[j] = larger(this.slopeTerms[j], abs(term));
      this.extent[j] = larger(this.extent[j], abs(at));
    }
    this.constant -= shift;
    this.constantTerms += shiftTerms;
    this.constantError += abs(weight) * tangents.valueErrors[k];
    // The terms of ½(x − c)² multiplied out add up to four times its constant.
    this.lastDigits += abs(weight) * min(shiftError, 3 * ROUNDOFF * abs(writtenConstants[k]));
  }
}

/** `sign` multiplies the objective: 1 to minimise, −1 to maximise, 0 for a certificate. `atX` saves evaluating at x again. */
export function affineLagrangian(x: Doubles, given: Multipliers, sign: f64, atX: Tangents | null): AffineLagrangian {
  const sum = record<AffineLagrangian>();
  sum.slope = doubles(n);
  sum.slopeTerms = doubles(n);
  sum.slopeErrors = doubles(n);
  sum.inSquares = doubles(n);
  sum.bends = doubles(n);
  sum.extent = doubles(n);

  sum.add(sign * constant);
  for (let i = 0; i < A.rows; i++) sum.add(b[i] * given.y[i]);
  for (let i = 0; i < G.rows; i++) if (h0[i] !== 0) sum.add(-h0[i] * given.z[i]);
  for (let j = 0; j < n; j++) {
    // A multiplier on a bound that does not exist makes the constant −Infinity, as it should.
    if (given.lower[j] !== 0) sum.add(lower[j] * given.lower[j]);
    if (given.upper[j] !== 0) sum.add(-upper[j] * given.upper[j]);
    sum.slope[j] = sign * c[j] - given.lower[j] + given.upper[j];
    sum.slopeTerms[j] = max(given.lower[j], given.upper[j]);
  }
  addTransposedProduct(A, given.y, sum.slope, -1);
  addTransposedProduct(G, given.z, sum.slope, 1);
  raiseColumns(A, given.y, sum.slopeTerms);
  raiseColumns(G, given.z, sum.slopeTerms);

  const total = doubles(H.columns);
  setScaled(H.columns, total, sign, weights);
  addTransposedProduct(H, given.z, total, 1);
  const tangents = atX && given.points === NO_DOUBLES ? atX : tangentsAt(x, given.points);
  for (let k = 0; k < H.columns; k++) if (total[k] !== 0) sum.addTangent(k, total[k], tangents, x, given.points);
  sum.constantError += ROUNDOFF * sum.constantTerms;
  return sum;
}

/** The share of itself by which a multiplier must move to be in its dual cone. A negative scalar counts as 1. */
export function dualConeError(given: Multipliers): f64 {
  const z = given.z;
  const sizes = magnitudes(G.rows, z);
  let error: f64 = 0;
  for (let j = 0; j < n; j++) if (!(given.lower[j] >= 0 && given.upper[j] >= 0)) error = 1;
  for (let cone = 0; cone < constraintCount; cone++) {
    const start = coneStarts[cone];
    if (coneKinds[cone] !== 0)
      error = max(error, gaugeOf(cone, true).measure(z.from(start), sizes.from(start), NO_DOUBLES));
    else for (let i = start; i < coneStarts[cone + 1]; i++) if (!(z[i] >= 0)) error = max(error, 1);
  }
  return error;
}
