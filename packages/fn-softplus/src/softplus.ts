import type {
  ConvexFunction,
  ExtendedEpigraph,
  HarmonicClaim,
  HessianSquares,
  QuadraticForm,
  Region,
} from '@cocp/core';
import { dot, maxAbs, readNumber, readVector } from '@cocp/core/data';
import { Argument } from './argument.js';
import { softplusEpigraph } from './epigraph.js';
import { harmonicClaim } from './harmonic.js';
import { curvature, logistic, softplusOf } from './scalar.js';

/** How far s may be from the segment between 0 and −a, relative to its size, and still be in the conjugate's domain. */
const OFF_SEGMENT = 1e-9;

const UNIT_ROUNDOFF = 2 ** -53;

const xLogX = (x: number) => (x === 0 ? 0 : x * Math.log(x));

/** log(1 + eᵘ) with u = a·x + b. */
export class Softplus implements ConvexFunction {
  readonly type = 'softplus';
  readonly support: Int32Array;
  readonly variableCount: number | undefined;
  /** With a = 0 the function is a constant. */
  readonly quadratic: QuadraticForm | undefined;
  private readonly u: Argument;

  constructor(fields: { readonly a?: unknown; readonly b?: unknown }, variableCount?: number) {
    const { indices, values, length } = readVector(fields.a, 'a', variableCount, true);
    const b = fields.b === undefined ? 0 : readNumber(fields.b, 'b');
    const sparse = values.includes(0);
    const a = sparse ? values.filter((value) => value !== 0) : values;
    this.support = sparse ? indices.filter((_, p) => values[p] !== 0) : indices;
    this.variableCount = length;
    this.quadratic = a.length === 0 ? { a, b: softplusOf(b) } : undefined;
    this.u = new Argument(a, this.support, b);
  }

  value(x: Float64Array): number {
    return softplusOf(this.u.at(x));
  }

  gradient(x: Float64Array, out: Float64Array): void {
    this.writeMultiple(logistic(this.u.at(x)), out);
  }

  hessianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    this.writeMultiple(this.u.along(v) * curvature(this.u.at(x)), out);
  }

  hessianDiagonal(x: Float64Array, out: Float64Array): void {
    const { a } = this.u;
    const weight = curvature(this.u.at(x));
    for (let p = 0; p < a.length; p++) out[p] = weight * a[p] * a[p];
  }

  hessianSquares(): HessianSquares {
    return {
      squares: this.u.column(),
      weights: (x, out) => {
        out[0] = curvature(this.u.at(x));
      },
    };
  }

  /** The last digits of u's terms move the value by the slope, and the slope by the curvature. */
  rounding(x: Float64Array, out: Float64Array): number {
    const { a, b } = this.u;
    const [u, terms] = [this.u.at(x), this.u.termsAlong(x) + Math.abs(b)];
    const slopeError = UNIT_ROUNDOFF * (logistic(u) + curvature(u) * terms);
    for (let p = 0; p < a.length; p++) out[p] = slopeError * Math.abs(a[p]);
    return UNIT_ROUNDOFF * (softplusOf(u) + logistic(u) * terms);
  }

  harmonic(region: Region): HarmonicClaim {
    if (this.quadratic) return { status: 'holds', lambda: 0, reason: 'it is constant' };
    const { lower, upper, reason } = region.range({ indices: this.support, values: this.u.a });
    return harmonicClaim(lower + this.u.b, upper + this.u.b, reason);
  }

  parameters(): Record<string, unknown> {
    return { a: { entries: Array.from(this.u.a, (value, p) => [this.support[p], value]) }, b: this.u.b };
  }

  /** σ log σ + (1 − σ) log(1 − σ) − σb at s = −σa with 0 ≤ σ ≤ 1. */
  conjugate(s: Float64Array): number {
    const { a, b } = this.u;
    if (this.quadratic) return -this.quadratic.b;
    const sigma = Math.min(1, Math.max(0, -dot(a, s) / dot(a, a)));
    const allowed = OFF_SEGMENT * maxAbs(s);
    if (!a.every((value, p) => Math.abs(s[p] + sigma * value) <= allowed)) return Infinity;
    return xLogX(sigma) + (sigma === 1 ? 0 : (1 - sigma) * Math.log1p(-sigma)) - sigma * b;
  }

  extendedEpigraph(): ExtendedEpigraph {
    return softplusEpigraph(this.u);
  }

  /** It is within log 2 of max(0, u), so it outgrows no line. */
  recession(d: Float64Array): { slope: number; defect: number; error: number } {
    return { slope: Math.max(0, this.u.along(d)), defect: 0, error: 0 };
  }

  private writeMultiple(scale: number, out: Float64Array): void {
    const { a } = this.u;
    for (let p = 0; p < a.length; p++) out[p] = scale * a[p];
  }
}
