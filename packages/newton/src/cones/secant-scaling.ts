import type { Barrier, Cone } from '@cocp/core';
import { ConjugateSearch, zeros } from '@cocp/core/data';

export interface Predictor {
  readonly ds: Float64Array;
  readonly dz: Float64Array;
}

/** A step length is bracketed to within 2⁻⁸ of itself. */
const BISECTIONS = 8;
/** Below this value of μμ̃ − 1, δs and δz are mostly rounding error. */
const OFF_CENTRE = 1e-5;

/**
 * The primal–dual scaling of any cone from its barrier alone (Tunçel 2001; Dahl and Andersen 2022). With the shadows z̃ = −∇F(s)
 * and −∇F(s̃) = z, the cone's own μ = s·z/ν, δs = s − μs̃ and δz = z − μz̃,
 *
 *     W = z zᵀ/(s·z) + δz δzᵀ/(δs·δz) + μ Πᵀ∇²F(s) Π,    Π = I − s zᵀ/(s·z) − δs δzᵀ/(δs·δz),
 *
 * so that W s = z and W s̃ = z̃. On the central path δs and δz vanish, and their terms are left out.
 * This class holds one copy at a time in its scratch vectors; subclasses represent W.
 */
export abstract class SecantScaling {
  protected readonly barrier: Barrier;
  protected readonly d: number;
  /** The current copy's s, z, δs and δz, with s·z and δs·δz; the latter is 0 when that pair is left out. */
  protected readonly s: Float64Array;
  protected readonly z: Float64Array;
  protected readonly deltaS: Float64Array;
  protected readonly deltaZ: Float64Array;
  protected product = 0;
  protected deltaProduct = 0;
  /** The least of the copies' 1/μ̃, where μ̃ = s̃·z̃/ν. It equals μ on the central path, and is smaller off it. */
  centrality = 0;
  private readonly shadowS: Float64Array;
  private readonly shadowZ: Float64Array;
  protected readonly products: Float64Array;
  private readonly deltaProducts: Float64Array;
  private readonly scratch: readonly Float64Array[];
  private readonly search: ConjugateSearch;
  private allS: Float64Array;
  private allZ: Float64Array;

  constructor(
    private readonly cone: Cone,
    protected readonly copies: number,
  ) {
    this.barrier = cone.barrier;
    this.d = cone.dimension;
    const vector = () => zeros(cone.dimension);
    [this.s, this.z, this.deltaS, this.deltaZ] = [vector(), vector(), vector(), vector()];
    this.scratch = [vector(), vector(), vector(), vector(), vector()];
    this.shadowS = zeros(copies * this.d);
    this.shadowZ = zeros(copies * this.d);
    this.products = zeros(copies);
    this.deltaProducts = zeros(copies);
    this.allS = this.allZ = this.shadowS;
    this.search = new ConjugateSearch(cone);
  }

  /** Called for each copy in turn, with that copy loaded. */
  protected abstract represent(k: number): void;
  /** Stores the loaded copy's r in the coordinates of the subclass's kind. */
  protected abstract storeTarget(k: number, r: Float64Array, out: Float64Array): void;
  /** out ≈ ∇²F(s)⁻¹ u for the loaded copy, or false if that is not to be had cheaply. */
  protected abstract estimateInverse(k: number, u: Float64Array, out: Float64Array): boolean;

  /** With `central` set, z is known to be −∇F(s). */
  update(allS: Float64Array, allZ: Float64Array, central = false): boolean {
    const { d, barrier, s, z, deltaS, deltaZ, shadowS, shadowZ } = this;
    const gradient = this.scratch[0];
    const conjugate = this.scratch[1];
    this.allS = allS;
    this.allZ = allZ;
    this.centrality = Infinity;
    for (let k = 0, o = 0; k < this.copies; k++, o += d) {
      let product = 0;
      for (let i = 0; i < d; i++) {
        s[i] = allS[o + i];
        z[i] = allZ[o + i];
        product += s[i] * z[i];
      }
      if (!(product > 0 && barrier.value(s) < Infinity)) return false;
      if (central) conjugate.set(s);
      else if (!this.search.find(z, conjugate, s)) return false;
      barrier.gradient(s, gradient);
      const mu = product / barrier.nu;
      let deltaProduct = 0;
      for (let i = 0; i < d; i++) {
        shadowS[o + i] = conjugate[i];
        shadowZ[o + i] = -gradient[i];
        deltaS[i] = s[i] - mu * conjugate[i];
        deltaZ[i] = z[i] + mu * gradient[i];
        deltaProduct += deltaS[i] * deltaZ[i];
      }
      // δs·δz = s·z (μμ̃ − 1).
      this.centrality = Math.min(this.centrality, mu / (1 + Math.max(0, deltaProduct / product)));
      this.products[k] = this.product = product;
      this.deltaProducts[k] = this.deltaProduct =
        !central && d > 1 && deltaProduct > OFF_CENTRE * product ? deltaProduct : 0;
      this.represent(k);
    }
    return true;
  }

  protected load(k: number): void {
    const { d, s, z, deltaS, deltaZ } = this;
    this.product = this.products[k];
    this.deltaProduct = this.deltaProducts[k];
    const mu = this.product / this.barrier.nu;
    for (let i = 0, p = k * d; i < d; i++, p++) {
      s[i] = this.allS[p];
      z[i] = this.allZ[p];
      deltaS[i] = s[i] - mu * this.shadowS[p];
      deltaZ[i] = z[i] - mu * this.shadowZ[p];
    }
  }

  /** r = −z + μz̃ + ½∇³F(s)[ds, ∇²F(s)⁻¹dz]. */
  target(mu: number, predictor: Predictor | undefined, out: Float64Array): void {
    const { d, z } = this;
    const r = this.scratch[0];
    for (let k = 0, o = 0; k < this.copies; k++, o += d) {
      this.load(k);
      const corrected = predictor !== undefined && this.correction(k, predictor, r);
      for (let i = 0; i < d; i++) r[i] = (corrected ? r[i] / 2 : 0) - z[i] + mu * this.shadowZ[o + i];
      this.storeTarget(k, r, out);
    }
  }

  private correction(k: number, { ds, dz }: Predictor, out: Float64Array): boolean {
    const { d, barrier, s } = this;
    const u = this.scratch[1];
    const v = this.scratch[2];
    for (let i = 0; i < d; i++) u[i] = dz[k * d + i];
    if (barrier.inverseHessianProduct) barrier.inverseHessianProduct(s, u, v);
    else if (!this.estimateInverse(k, u, v)) return false;
    for (let i = 0; i < d; i++) u[i] = ds[k * d + i];
    if (barrier.thirdDerivative) barrier.thirdDerivative(s, u, v, out);
    else return this.differenceThirdDerivative(u, v, out);
    return true;
  }

  /** A central difference of Hessian products, with a step that is short in the local norm. */
  private differenceThirdDerivative(u: Float64Array, v: Float64Array, out: Float64Array): boolean {
    const { d, barrier, s } = this;
    const [, , , point, product] = this.scratch;
    barrier.hessianProduct(s, u, product);
    let norm = 0;
    for (let i = 0; i < d; i++) norm += u[i] * product[i];
    const h = 0.01 / Math.sqrt(norm);
    out.fill(0);
    for (const side of [-1, 1]) {
      for (let i = 0; i < d; i++) point[i] = s[i] + side * h * u[i];
      if (!(h < Infinity && barrier.value(point) < Infinity)) return false;
      barrier.hessianProduct(point, v, product);
      for (let i = 0; i < d; i++) out[i] += (side * product[i]) / (2 * h);
    }
    return true;
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    let length = Math.min(limit, 1e6);
    for (let k = 0; k < this.copies; k++) {
      if (!this.inside(k, false, ds, length)) length = this.shorten(k, false, ds, length);
      if (!this.inside(k, true, dz, length)) length = this.shorten(k, true, dz, length);
    }
    return length;
  }

  private shorten(k: number, dual: boolean, direction: Float64Array, tooLong: number): number {
    let outside = tooLong;
    let inside = tooLong / 2;
    for (; !this.inside(k, dual, direction, inside); inside /= 2) {
      if (inside < 1e-12) return 0;
      outside = inside;
    }
    for (let count = 0; count < BISECTIONS; count++) {
      const middle = (inside + outside) / 2;
      if (this.inside(k, dual, direction, middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  }

  private inside(k: number, dual: boolean, direction: Float64Array, length: number): boolean {
    const { d, cone } = this;
    const point = this.scratch[0];
    const from = dual ? this.allZ : this.allS;
    for (let i = 0, p = k * d; i < d; i++, p++) point[i] = from[p] + length * direction[p];
    if (!dual) return this.barrier.value(point) < Infinity;
    if (cone.containsDual) return cone.containsDual(point);
    return this.search.find(point, this.scratch[1], this.shadowS.subarray(k * d, (k + 1) * d));
  }
}
