import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { doubles, record } from '../shared/heap';
import { H, slopes } from '../shared/problem';
import { evaluate } from './host';

/** A residual is measured against its sum's constant, or this share of its largest term. */
export const TERM_SHARE: f64 = 1e-2;
export const FINE: f64 = TERM_SHARE * TERM_SHARE;
/** What a certificate proves must be this many times what its errors could account for. */
export const SAFETY: f64 = 10;
/** Checks in the user's own units usually allow ten tolerances. This leaves them some room. */
export const USUAL: f64 = 7;
/** A computed sum may be off by this share of its terms. */
export const ROUNDOFF: f64 = f64.EPSILON / 2;
/** Violations of a cone below this share of a point's size, 2⁻⁵⁰, are rounding. */
export const FORGIVEN: f64 = 4 * f64.EPSILON;

/** The lesser of two sizes, where there are two. A size of 0 means that there is none. */
export function least(a: f64, b: f64): f64 {
  return b > 0 && (b < a || a === 0) && b < Infinity ? b : a;
}

/** A size, unless it is 0 or NaN. */
export function or(size: f64, otherwise: f64): f64 {
  return abs(size) > 0 ? size : otherwise;
}

/** The functions' values and gradients at a point, with the rounding error of each. Gradients have the pattern of `slopes`. */
@unmanaged
export class Tangents {
  values: Doubles = NO_DOUBLES;
  valueErrors: Doubles = NO_DOUBLES;
  gradients: Doubles = NO_DOUBLES;
  gradientErrors: Doubles = NO_DOUBLES;
}

/** At x, or else at each function's own part of `points`. */
export function tangentsAt(x: Doubles, points: Doubles): Tangents {
  const tangents = record<Tangents>();
  tangents.values = doubles(H.columns);
  tangents.valueErrors = doubles(H.columns);
  tangents.gradients = doubles(slopes.count);
  tangents.gradientErrors = doubles(slopes.count);
  if (H.columns > 0) evaluate(x, points, changetype<usize>(tangents));
  return tangents;
}

/** For each function, Σ |∂f/∂xⱼ|·sizesⱼ: the terms that it brings to a row. */
export function functionTerms(tangents: Tangents, sizes: Doubles): Doubles {
  const terms = doubles(H.columns);
  const gradients = tangents.gradients;
  const support = slopes.indices;
  for (let k = 0, p = 0; k < H.columns; k++) {
    let sum: f64 = 0;
    for (const end = slopes.starts[k + 1]; p < end; p++) sum += abs(gradients[p] * sizes[support[p]]);
    terms[k] = sum;
  }
  return terms;
}

/** An `Assessment`, whose fields src/assess/assess.ts reads in this order. */
@unmanaged
export class Assessment {
  primal: f64;
  dual: f64;
  gap: f64;
  objective: f64;
  bound: f64;
  safeBound: f64;
  conventional: f64;
  unconfirmed: f64;
  strict: f64;
}
