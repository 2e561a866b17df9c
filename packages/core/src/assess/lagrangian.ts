import type { Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { copyOf, zeros } from '../numeric/scratch.js';
import { addTransposedProduct } from '../numeric/sparse.js';
import { isUsed } from '../numeric/terms.js';
import { maxAbs, setScaled } from '../numeric/vector.js';
import { gaugesOf } from './cone-error.js';
import { sketchOf } from './sketch.js';
import { magnitudes, ROUNDOFF, raiseColumns, type Tangents, tangentAt } from './terms.js';

/**
 * The Lagrangian with each function replaced by a tangent: constant + slope·x. With multipliers in their cones it lies below
 * the objective on the feasible set, so a slope of 0 makes `constant` a lower bound.
 */
export interface AffineLagrangian {
  readonly constant: number;
  /** The sum of the magnitudes of what was added up to give `constant`, and the rounding inside the functions' values. */
  readonly constantTerms: number;
  readonly constantError: number;
  /** What the last digits of the functions' constants are worth. Squares that were multiplied out have large ones. */
  readonly lastDigits: number;
  readonly slope: Float64Array;
  /** The largest term of each slope, and the rounding inside the functions' gradients. */
  readonly slopeTerms: Float64Array;
  readonly slopeErrors: Float64Array;
  /** 1 for the variables of plain sums of squares, whose curvature makes up for the rounding in their gradients. */
  readonly inSquares: Float64Array;
  /** For each variable, how far out the tangents touch. */
  readonly extent: Float64Array;
}

/** `sign` multiplies the objective: 1 to minimise, −1 to maximise, 0 for a certificate. `atX` saves evaluating at x again. */
export function affineLagrangian(
  problem: Problem,
  x: Float64Array,
  multipliers: Multipliers,
  sign: number,
  atX?: Tangents,
): AffineLagrangian {
  const { A, b, G, H, h0, lower, upper, c } = problem;
  const { y, z, tangents } = multipliers;
  const [slope, slopeTerms, slopeErrors, extent] = [zeros(x.length), zeros(x.length), zeros(x.length), zeros(x.length)];
  const inSquares = zeros(x.length);
  const sums = zeros(4);
  const add = (term: number) => {
    sums[0] += term;
    sums[1] += Math.abs(term);
  };

  add(sign * problem.constant);
  for (let i = 0; i < b.length; i++) add(b[i] * y[i]);
  for (let i = 0; i < h0.length; i++) if (h0[i] !== 0) add(-h0[i] * z[i]);
  for (let j = 0; j < x.length; j++) {
    // A multiplier on a bound that does not exist makes the constant −Infinity, as it should.
    if (multipliers.lower[j] !== 0) add(lower[j] * multipliers.lower[j]);
    if (multipliers.upper[j] !== 0) add(-upper[j] * multipliers.upper[j]);
    slope[j] = sign * c[j] - multipliers.lower[j] + multipliers.upper[j];
    slopeTerms[j] = Math.max(multipliers.lower[j], multipliers.upper[j]);
  }
  addTransposedProduct(A, y, slope, -1);
  addTransposedProduct(G, z, slope);
  raiseColumns(A, y, slopeTerms);
  raiseColumns(G, z, slopeTerms);

  const weights = zeros(H.columns);
  setScaled(weights, sign, problem.weights);
  addTransposedProduct(H, z, weights);
  const moved = copyOf(x);
  const sketches = sketchOf(problem);
  for (let j = 0; j < weights.length; j++) {
    if (weights[j] === 0 || !isUsed(problem, j)) continue;
    const f = problem.functions[j];
    const { support } = f;
    const given = tangents?.[j];
    if (given) for (let p = 0; p < support.length; p++) moved[support[p]] = given[p];
    const point = given ? moved : x;
    const { value, gradient, valueError, gradientError } = (given ? undefined : atX?.[j]) ?? tangentAt(f, point);
    const weight = weights[j];
    add(weight * value);
    const written = f.quadratic?.unexpanded ?? f.quadratic;
    const plain = f.quadratic?.squares && written && maxAbs(written.a) === 0;
    let shift = 0;
    let shiftTerms = 0;
    let shiftError = 0;
    for (let p = 0; p < support.length; p++) {
      const i = support[p];
      const term = weight * gradient[p];
      shift += term * point[i];
      shiftTerms += Math.abs(term * point[i]);
      shiftError += gradientError[p] * Math.abs(point[i]);
      slope[i] += term;
      if (plain) inSquares[i] = 1;
      slopeErrors[i] += Math.abs(weight) * gradientError[p];
      if (Math.abs(term) > slopeTerms[i]) slopeTerms[i] = Math.abs(term);
      if (Math.abs(point[i]) > extent[i]) extent[i] = Math.abs(point[i]);
    }
    sums[0] -= shift;
    sums[1] += shiftTerms;
    sums[2] += Math.abs(weight) * valueError;
    // The terms of ½(x − c)² multiplied out add up to four times its constant.
    const atOrigin = written?.b ?? sketches[j]?.value ?? 0;
    sums[3] += Math.abs(weight) * Math.min(shiftError, 3 * ROUNDOFF * Math.abs(atOrigin));
  }
  const [constant, constantTerms] = sums;
  const constantError = sums[2] + ROUNDOFF * constantTerms;
  return {
    constant,
    constantTerms,
    constantError,
    lastDigits: sums[3],
    slope,
    slopeTerms,
    slopeErrors,
    inSquares,
    extent,
  };
}

/** The share of itself by which a multiplier must move to be in its dual cone. A negative scalar counts as 1. */
export function dualConeError(problem: Problem, { z, lower, upper }: Multipliers): number {
  let error = 0;
  for (let j = 0; j < lower.length; j++) if (!(lower[j] >= 0 && upper[j] >= 0)) error = 1;
  const gauges = gaugesOf(problem);
  let sizes: Float64Array | undefined;
  for (const { cone, offset } of problem.constraints) {
    if (cone.componentwise) {
      for (let i = offset; i < offset + cone.dimension; i++) if (!(z[i] >= 0)) error = 1;
    } else {
      sizes ??= magnitudes(z);
      error = Math.max(error, gauges(cone, true).measure(offset, z, sizes));
    }
  }
  return error;
}
