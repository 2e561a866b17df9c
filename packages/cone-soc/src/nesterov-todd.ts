import { zeros } from '@cocp/core/data';

/** t² − ‖y‖² for the point of d numbers at offset o, factored so that it keeps its digits near the boundary. */
export function determinant(s: Float64Array, o: number, d: number): number {
  let sum = 0;
  for (let i = o + 1; i < o + d; i++) sum += s[i] * s[i];
  const norm = Math.sqrt(sum);
  return (s[o] - norm) * (s[o] + norm);
}

/**
 * The Nesterov–Todd scaling of many cones of one size. V = η·B(w), where B(w) is the hyperbolic rotation that takes (1, 0, …) to
 * w and B(w)⁻¹ = B(Jw). It satisfies V z = V⁻¹s = λ, so that W⁻¹ = V² = η²(2wwᵀ − J).
 */
export class NesterovTodd {
  protected readonly w: Float64Array;
  protected readonly eta: Float64Array;
  private readonly lambda: Float64Array;
  /** det s and det z. Their geometric mean is det λ. */
  private readonly sDet: Float64Array;
  private readonly zDet: Float64Array;
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  private s: Float64Array;
  private z: Float64Array;

  constructor(
    protected readonly size: number,
    protected readonly copies: number,
  ) {
    this.w = zeros(size * copies);
    this.lambda = zeros(size * copies);
    this.eta = zeros(copies);
    this.sDet = zeros(copies);
    this.zDet = zeros(copies);
    this.a = zeros(size);
    this.b = zeros(size);
    this.s = this.z = this.w;
  }

  protected moveTo(s: Float64Array, z: Float64Array): boolean {
    const { size: d, w, lambda } = this;
    this.s = s;
    this.z = z;
    for (let k = 0, o = 0; k < this.copies; k++, o += d) {
      this.sDet[k] = determinant(s, o, d);
      this.zDet[k] = determinant(z, o, d);
      if (!(s[o] > 0 && z[o] > 0 && this.sDet[k] > 0 && this.zDet[k] > 0)) return false;
      const sNorm = Math.sqrt(this.sDet[k]);
      const zNorm = Math.sqrt(this.zDet[k]);
      let product = 0;
      for (let i = o; i < o + d; i++) product += s[i] * z[i];
      const gamma = Math.sqrt((1 + Math.max(1, product / (sNorm * zNorm))) / 2);
      const s0 = s[o] / sNorm;
      const z0 = z[o] / zNorm;
      const size = Math.sqrt(sNorm * zNorm);
      const spread = size / (s0 + z0 + 2 * gamma);
      let tail = 0;
      for (let i = o + 1; i < o + d; i++) {
        const si = s[i] / sNorm;
        const zi = z[i] / zNorm;
        w[i] = (si - zi) / (2 * gamma);
        tail += w[i] * w[i];
        lambda[i] = spread * ((gamma + z0) * si + (gamma + s0) * zi);
      }
      w[o] = Math.sqrt(1 + tail);
      lambda[o] = size * gamma;
      this.eta[k] = Math.sqrt(sNorm / zNorm);
    }
    return true;
  }

  /** Applies V (power 1) or V⁻¹ (power −1) of copy k to its part of u, and writes the result at `to`. */
  protected rotate(k: number, power: 1 | -1, u: Float64Array, out: Float64Array, to: number): void {
    const { size: d, w } = this;
    const o = k * d;
    const scale = power === 1 ? this.eta[k] : 1 / this.eta[k];
    let tail = 0;
    for (let i = 1; i < d; i++) tail += w[o + i] * u[o + i];
    const along = power * u[o] + tail / (1 + w[o]);
    out[to] = scale * (w[o] * u[o] + power * tail);
    for (let i = 1; i < d; i++) out[to + i] = scale * (u[o + i] + along * w[o + i]);
  }

  /** V r = λ \ (2μe − λ∘λ − V⁻¹ds ∘ V dz), where ∘ is the Jordan product and \ its inverse. The 2 is this barrier's ν. */
  protected scaledTarget(
    mu: number,
    predictor: { ds: Float64Array; dz: Float64Array } | undefined,
    out: Float64Array,
  ): void {
    const { size: d, lambda, a, b } = this;
    for (let k = 0, o = 0; k < this.copies; k++, o += d) {
      let head = 2 * mu;
      let tail = 0;
      if (predictor) {
        this.rotate(k, -1, predictor.ds, a, 0);
        this.rotate(k, 1, predictor.dz, b, 0);
        head -= a[0] * b[0];
      }
      for (let i = 1; i < d; i++) {
        if (predictor) head -= a[i] * b[i];
        out[o + i] = predictor ? -a[0] * b[i] - b[0] * a[i] : 0;
        tail += lambda[o + i] * out[o + i];
      }
      const first = (lambda[o] * head - tail) / Math.sqrt(this.sDet[k] * this.zDet[k]);
      out[o] = first - lambda[o];
      for (let i = o + 1; i < o + d; i++) out[i] = (out[i] - first * lambda[i]) / lambda[o] - lambda[i];
    }
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    let rate = 0;
    for (let k = 0; k < this.copies; k++) {
      rate = Math.max(rate, this.#exitRate(k, this.s, this.sDet[k], ds), this.#exitRate(k, this.z, this.zDet[k], dz));
    }
    return Math.min(limit, 1 / rate);
  }

  /** 1/α for the step α at which x + α·dx leaves the cone: rotate x onto the axis, and compare the tail of dx with its head. */
  #exitRate(k: number, x: Float64Array, det: number, dx: Float64Array): number {
    const o = k * this.size;
    const end = o + this.size;
    const norm = Math.sqrt(det);
    let head = x[o] * dx[o];
    for (let i = o + 1; i < end; i++) head -= x[i] * dx[i];
    head /= norm;
    const along = (head + dx[o]) / (x[o] + norm);
    let tail = 0;
    for (let i = o + 1; i < end; i++) {
      const entry = dx[i] - along * x[i];
      tail += entry * entry;
    }
    return (Math.sqrt(tail) - head) / norm;
  }
}
