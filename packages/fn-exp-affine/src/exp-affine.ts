import { expCone } from '@cocp/cone-exp';
import {
  type ConvexFunction,
  type Epigraph,
  type HarmonicClaim,
  type HessianEntries,
  type HessianSquares,
  InvalidInputError,
  type QuadraticForm,
  type Region,
  type SparseVector,
} from '@cocp/core';
import { dot, integers, integersOf, maxAbs, readNumber, readVector, zeros } from '@cocp/core/data';
import { exponent, pointWithExponent } from './exponent.js';

const LIFT = 'let solve() lift the problem to the exponential cone';

/** How far s may be from the line through a, relative to its size, and still be in the conjugate's domain. */
const OFF_LINE = 1e-9;

const UNIT_ROUNDOFF = 2 ** -53;

export class ExpAffine implements ConvexFunction {
  readonly type = 'exp-affine';
  readonly support: Int32Array;
  readonly variableCount: number | undefined;
  /** With a = 0 the function is a constant. */
  readonly quadratic: QuadraticForm | undefined;
  private readonly a: Float64Array;
  private readonly b: number;

  constructor(fields: { readonly a?: unknown; readonly b?: unknown }, variableCount?: number) {
    const given = readVector(fields.a, 'a', variableCount, true);
    const { indices, values } = withoutZeros(given);
    this.support = indices;
    this.a = values;
    this.b = fields.b === undefined ? 0 : readNumber(fields.b, 'b');
    this.variableCount = given.length;
    this.quadratic = indices.length === 0 ? { a: values, b: Math.exp(this.b) } : undefined;
    if (this.quadratic?.b === Infinity)
      throw new InvalidInputError('b', `the constant e^${this.b} is too large to represent`);
  }

  value(x: Float64Array): number {
    return Math.exp(exponent(this.a, this.support, this.b, x));
  }

  gradient(x: Float64Array, out: Float64Array): void {
    this.writeMultiple(this.value(x), out);
  }

  hessianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const along = this.along(v);
    // An overflowed value times 0 would be NaN.
    this.writeMultiple(along === 0 ? 0 : along * this.value(x), out);
  }

  hessianDiagonal(x: Float64Array, out: Float64Array): void {
    const { a } = this;
    const value = this.value(x);
    for (let p = 0; p < a.length; p++) out[p] = value * a[p] * a[p];
  }

  /** The exponent's absolute error is the value's relative one. */
  rounding(x: Float64Array, out: Float64Array): number {
    const { a } = this;
    const value = this.value(x);
    const error = value === 0 ? 0 : UNIT_ROUNDOFF * value * (1 + this.termsAlong(x) + Math.abs(this.b));
    for (let p = 0; p < a.length; p++) out[p] = error * Math.abs(a[p]);
    return error;
  }

  /** ∇²f(x) = f(x)·aaᵀ, so λ is the ratio of f's largest value to its least. */
  harmonic(region: Region): HarmonicClaim {
    if (this.quadratic) return { status: 'holds', lambda: 0, reason: 'it is constant' };
    const { lower, upper, reason } = region.range({ indices: this.support, values: this.a });
    if (lower === -Infinity || upper === Infinity) return unbounded(lower === -Infinity ? 'lower' : 'upper', reason);
    const width = Math.max(0, upper - lower);
    const lambda = Math.exp(width);
    const span = `its exponent stays between ${short(lower + this.b)} and ${short(upper + this.b)}`;
    if (lambda < Infinity) return { status: 'holds', lambda, reason: span };
    return {
      status: 'unknown',
      reason: `${span}, but λ = e^${short(width)} is too large to represent`,
      remedy: `Tighten the bounds, or ${LIFT}.`,
    };
  }

  parameters(): Record<string, unknown> {
    return { a: { entries: Array.from(this.a, (value, p) => [this.support[p], value]) }, b: this.b };
  }

  hessianEntries(): HessianEntries {
    const { a } = this;
    const rows = new Int32Array((a.length * (a.length + 1)) / 2);
    const columns = new Int32Array(rows.length);
    for (let j = 0, e = 0; j < a.length; j++) {
      for (let i = j; i < a.length; i++, e++) {
        rows[e] = i;
        columns[e] = j;
      }
    }
    return {
      rows,
      columns,
      values: (x, out) => {
        const value = this.value(x);
        for (let e = 0; e < rows.length; e++) out[e] = value * a[rows[e]] * a[columns[e]];
      },
    };
  }

  hessianSquares(): HessianSquares {
    const { a } = this;
    const indices = integers(a.length);
    for (let p = 0; p < a.length; p++) indices[p] = p;
    return {
      squares: { rows: a.length, columns: 1, starts: integersOf([0, a.length]), indices, values: a },
      weights: (x, out) => {
        out[0] = this.value(x);
      },
    };
  }

  /** σ(log σ − 1 − b) at s = −σa with σ ≥ 0. */
  conjugate(s: Float64Array): number {
    const { a, b } = this;
    if (this.quadratic) return -this.quadratic.b;
    const sigma = -dot(a, s) / dot(a, a);
    const allowed = OFF_LINE * maxAbs(s);
    if (!(sigma >= 0) || a.some((value, p) => Math.abs(s[p] + sigma * value) > allowed)) return Infinity;
    return sigma === 0 ? 0 : sigma * (Math.log(sigma) - 1 - b);
  }

  /** (a·u + b, 1, q) lies in the exponential cone. */
  epigraph(typical = 1): Epigraph {
    const { a } = this;
    const b = this.b - Math.log(typical);
    const [starts, values, h0, g] = [integers(a.length + 1), zeros(a.length), zeros(3), zeros(3)];
    for (let p = 0; p < a.length; p++) {
      starts[p + 1] = p + 1;
      values[p] = -a[p];
    }
    [h0[0], h0[1], g[2]] = [b, 1, -1 / typical];
    return {
      cone: expCone(),
      h0,
      G: { rows: 3, columns: a.length, starts, indices: integers(a.length), values },
      g,
      // Any point with f(u)/typical = −z₀/z₂ will do.
      tangentPoint: (z) => pointWithExponent(a, this.b, Math.log(-z[0]) - Math.log(z[2]) + Math.log(typical)),
    };
  }

  recession(d: Float64Array): { slope: number; defect: number; error: number } {
    const rise = this.along(d);
    if (rise <= 0) return { slope: 0, defect: 0, error: 0 };
    const length = this.a.reduce((sum, value) => sum + Math.abs(value), 0);
    return { slope: 0, defect: rise / length, error: rise / this.termsAlong(d) };
  }

  /** Σ |aⱼxⱼ|. */
  private termsAlong(x: Float64Array): number {
    const { a, support } = this;
    let sum = 0;
    for (let p = 0; p < a.length; p++) sum += Math.abs(a[p] * x[support[p]]);
    return sum;
  }

  private along(x: Float64Array): number {
    const { a, support } = this;
    let sum = 0;
    for (let p = 0; p < a.length; p++) sum += a[p] * x[support[p]];
    return sum;
  }

  private writeMultiple(scale: number, out: Float64Array): void {
    const { a } = this;
    for (let p = 0; p < a.length; p++) out[p] = scale * a[p];
  }
}

function unbounded(end: 'lower' | 'upper', reason: string | undefined): HarmonicClaim {
  const cause = reason ? `, because ${reason.replace(new RegExp(` has no ${end} bound$`), ' has none')}` : '';
  const culprit = reason?.match(/^(.+) has no (?:lower|upper) bound$/s)?.[1] ?? "the exponent's variables";
  return {
    status: 'fails',
    reason: `its exponent has no ${end} bound${cause}`,
    remedy: `Bound ${culprit}, or ${LIFT}.`,
  };
}

const short = (value: number) => Number(value.toPrecision(6));

function withoutZeros({ indices, values }: SparseVector): SparseVector {
  if (!values.includes(0)) return { indices, values };
  return { indices: indices.filter((_, p) => values[p] !== 0), values: values.filter((value) => value !== 0) };
}
