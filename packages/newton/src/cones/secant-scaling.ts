import type { Barrier, Cone } from '@cocp/core';
import { addScaled, dot, setScaled, zeros } from '@cocp/core/data';
import { ConjugateNewton } from '@cocp/core/internal';
import type { Product } from './conjugate-basis.js';

export interface Predictor {
  readonly ds: Float64Array;
  readonly dz: Float64Array;
}

/** A step length is bracketed to within 2⁻⁸ of itself. */
const BISECTIONS = 8;
/** Below this value of μμ̃ − 1, δs and δz are mostly rounding error. */
const OFF_CENTRE = 1e-5;
/** Cones of a higher dimension are large. */
export const SMALL_DIMENSION = 24;
/** A large cone is near the central path while s ⪰ NEAR·μs̃ and μs̃ ⪰ NEAR·s. In an orthant that bounds each sᵢzᵢ/μ. */
const NEAR = 0.2;
/** The Newton decrement at which a search for s̃ ends. W is a valid scaling for any interior s̃ with s̃·z = ν. */
const ROUGH = 1e-2;
/** Near the path, that search takes no more steps than these. */
const FEW_STEPS = 10;

/**
 * The primal–dual scaling of any cone from its barrier alone (Tunçel 2001; Dahl and Andersen 2022). With the shadows z̃ = −∇F(s)
 * and −∇F(s̃) = z, the cone's own μ = s·z/ν, δs = s − μs̃ and δz = z − μz̃,
 *
 *     W = z zᵀ/(s·z) + δz δzᵀ/(δs·δz) + μ Πᵀ∇²F(s) Π,    Π = I − s zᵀ/(s·z) − δs δzᵀ/(δs·δz),
 *
 * so that W s = z and W s̃ = z̃. On the central path δs and δz vanish, and their terms are left out.
 * A large cone has the BFGS update with the same two pairs in place of the last term.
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
  private readonly scratch: readonly Float64Array[];
  /** One for each copy, since a search keeps its last point and factor. */
  private readonly searches: ConjugateNewton[] = [];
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
    this.allS = this.allZ = this.shadowS;
  }

  /** Called for each copy in turn, with that copy loaded. */
  protected abstract represent(k: number): void;
  /** Stores the loaded copy's r in the coordinates of the subclass's kind. */
  protected abstract storeTarget(k: number, r: Float64Array, out: Float64Array): void;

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
      else if (!this.#conjugate(k, z, conjugate, s)) return false;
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
      this.product = product;
      this.deltaProduct = !central && d > 1 && deltaProduct > OFF_CENTRE * product ? deltaProduct : 0;
      this.represent(k);
    }
    return true;
  }

  /** One copy's part of a vector. */
  protected own(vector: Float64Array, k: number): Float64Array {
    return vector.subarray(k * this.d, (k + 1) * this.d);
  }

  #searchOf(k: number): ConjugateNewton {
    this.searches[k] ??= new ConjugateNewton(this.cone, ROUGH, false);
    return this.searches[k];
  }

  /** Writes s̃ for z, or returns false. `s` is an interior point that may be near it. */
  #conjugate(k: number, z: Float64Array, out: Float64Array, s?: Float64Array, steps?: number): boolean {
    return this.barrier.conjugatePoint?.(z, out) ?? this.#searchOf(k).find(z, out, s, steps);
  }

  /** The loaded copy's (s, z) and (δs, δz), each divided by the root of its product. */
  protected secantPairs(): Float64Array[][] {
    const scaled = (product: number, ...pair: Float64Array[]) => pair.map((u) => u.map((x) => x / Math.sqrt(product)));
    const first = scaled(this.product, this.s, this.z);
    return this.deltaProduct ? [first, scaled(this.deltaProduct, this.deltaS, this.deltaZ)] : [first];
  }

  /**
   * A multiple of the Hessian or its inverse, midway between s and μs̃. In an orthant μ∇²F there is z/s up to second order, while
   * at s it is off by sᵢzᵢ/μ. The two secant pairs mend that in a small cone only.
   */
  protected atMidpoint(oracle: 'hessianProduct' | 'inverseHessianProduct', scale: number, k = 0): Product {
    const { barrier } = this;
    const midpoint = this.s.map((entry, i) => entry - this.deltaS[i] / 2);
    if (barrier.inverseHessianProduct) {
      return (u, out) => {
        barrier[oracle]?.(midpoint, u, out);
        setScaled(out, scale, out);
      };
    }
    // One dense Hessian serves the Schur complement, and preconditions this iteration's searches.
    const { hessian } = this.#searchOf(k);
    hessian.factor(midpoint);
    const rows = hessian.rows.splice(0);
    return (u, out) => {
      out.fill(0);
      for (let i = 0; i < u.length; i++) if (u[i]) addScaled(out, scale * u[i], rows[i]);
    };
  }

  /** Whether a step of this length keeps each copy near the central path. */
  staysNear(ds: Float64Array, dz: Float64Array, length: number): boolean {
    const { d, barrier, allS, allZ } = this;
    const [s, z, shadow, point] = this.scratch;
    const exceeds = (a: Float64Array, share: number, b: Float64Array) => {
      point.set(a);
      addScaled(point, -share, b);
      return barrier.value(point) < Infinity;
    };
    for (let k = 0; k < this.copies; k++) {
      for (let i = 0, p = k * d; i < d; i++, p++) {
        s[i] = allS[p] + length * ds[p];
        z[i] = allZ[p] + length * dz[p];
      }
      const mu = dot(s, z) / barrier.nu;
      const inside = mu > 0 && exceeds(s, 0, s) && this.#conjugate(k, z, shadow, s, FEW_STEPS);
      if (!(inside && exceeds(s, NEAR * mu, shadow) && exceeds(shadow, NEAR / mu, s))) return false;
    }
    return true;
  }

  /** r = −z + μz̃ + ½∇³F(s)[ds, ∇²F(s)⁻¹dz]. */
  target(mu: number, predictor: Predictor | undefined, out: Float64Array): void {
    const { d, s, z } = this;
    const r = this.scratch[0];
    for (let k = 0, o = 0; k < this.copies; k++, o += d) {
      for (let i = 0; i < d; i++) {
        s[i] = this.allS[o + i];
        z[i] = this.allZ[o + i];
      }
      const corrected = predictor !== undefined && this.#correction(k, predictor, r);
      for (let i = 0; i < d; i++) r[i] = (corrected ? r[i] / 2 : 0) - z[i] + mu * this.shadowZ[o + i];
      this.storeTarget(k, r, out);
    }
  }

  #correction(k: number, { ds, dz }: Predictor, out: Float64Array): boolean {
    const { d, barrier, s } = this;
    const u = this.scratch[1];
    const v = this.scratch[2];
    for (let i = 0; i < d; i++) u[i] = dz[k * d + i];
    if (barrier.inverseHessianProduct) barrier.inverseHessianProduct(s, u, v);
    else this.#searchOf(k).hessian.solve(s, u, v);
    for (let i = 0; i < d; i++) u[i] = ds[k * d + i];
    if (barrier.thirdDerivative) barrier.thirdDerivative(s, u, v, out);
    else return this.#differenceThirdDerivative(u, v, out);
    return true;
  }

  /** A central difference of Hessian products, with a step that is short in the local norm. */
  #differenceThirdDerivative(u: Float64Array, v: Float64Array, out: Float64Array): boolean {
    const { d, barrier, s } = this;
    const [, , , point, product] = this.scratch;
    barrier.hessianProduct(s, u, product);
    const h = 0.01 / Math.sqrt(dot(u, product));
    out.fill(0);
    for (const side of [-1, 1]) {
      for (let i = 0; i < d; i++) point[i] = s[i] + side * h * u[i];
      if (!(h < Infinity && barrier.value(point) < Infinity)) return false;
      barrier.hessianProduct(point, v, product);
      addScaled(out, side / (2 * h), product);
    }
    return true;
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    let length = Math.min(limit, 1e6);
    for (let k = 0; k < this.copies; k++) {
      if (!this.#inside(k, false, ds, length)) length = this.#shorten(k, false, ds, length);
      if (!this.#inside(k, true, dz, length)) length = this.#shorten(k, true, dz, length);
    }
    return length;
  }

  #shorten(k: number, dual: boolean, direction: Float64Array, tooLong: number): number {
    let outside = tooLong;
    let inside = tooLong / 2;
    for (; !this.#inside(k, dual, direction, inside); inside /= 2) {
      if (inside < 1e-12) return 0;
      outside = inside;
    }
    for (let count = 0; count < BISECTIONS; count++) {
      const middle = (inside + outside) / 2;
      if (this.#inside(k, dual, direction, middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  }

  #inside(k: number, dual: boolean, direction: Float64Array, length: number): boolean {
    const { d, cone } = this;
    const point = this.scratch[0];
    const from = dual ? this.allZ : this.allS;
    for (let i = 0, p = k * d; i < d; i++, p++) point[i] = from[p] + length * direction[p];
    if (!dual) return this.barrier.value(point) < Infinity;
    if (cone.containsDual) return cone.containsDual(point);
    return this.#conjugate(k, point, this.scratch[1], this.own(this.shadowS, k));
  }
}
