import type { FactoredScaling } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import { SecantScaling } from './secant-scaling.js';

/**
 * The secant scaling of a small cone as W = RᵀR. W is diagonal in the basis of s, δs, and directions that are orthogonal to
 * z and δz and conjugate under ∇²F. Those, normalised, are the columns of R⁻¹, and R's rows are the dual basis. W itself, whose
 * condition number nears 1/μ², is never formed.
 */
export class FactoredSecant extends SecantScaling implements FactoredScaling {
  readonly kind = 'factored';
  readonly factor = zeros(this.copies * this.d * this.d);
  readonly inverseFactor = zeros(this.factor.length);
  /** An orthonormal basis, row by row, that starts with the span of z and δz. */
  private readonly basis = zeros(this.d * this.d);
  private readonly direction = zeros(this.d);
  private readonly image = zeros(this.d);
  /** The Cholesky factor of μ∇²F on the rest of the basis. */
  private readonly L = zeros(this.d * this.d);

  protected represent(k: number): void {
    const { d, factor: R, inverseFactor: inverse, basis, L } = this;
    const o = k * d * d;
    const pairs = this.deltaProduct > 0 ? 2 : 1;
    for (let r = 0; r < pairs; r++) {
      const primal = r === 0 ? this.s : this.deltaS;
      const dual = r === 0 ? this.z : this.deltaZ;
      const scale = 1 / Math.sqrt(r === 0 ? this.product : this.deltaProduct);
      for (let i = 0; i < d; i++) {
        R[o + r * d + i] = scale * dual[i];
        inverse[o + i * d + r] = scale * primal[i];
        basis[r * d + i] = dual[i];
      }
      this.#orthonormalise(r);
    }
    this.#completeBasis(pairs);
    this.#factorHessian(pairs);
    // With N the rest of the basis, R⁻¹ goes on with N L⁻ᵀ, and R with LᵀNᵀΠ.
    for (let r = pairs; r < d; r++) {
      for (let i = 0; i < d; i++) {
        let column = basis[r * d + i];
        for (let t = pairs; t < r; t++) column -= L[r * d + t] * inverse[o + i * d + t];
        inverse[o + i * d + r] = column / L[r * d + r];
        let row = 0;
        for (let t = r; t < d; t++) row += L[t * d + r] * basis[t * d + i];
        R[o + r * d + i] = row;
      }
      for (let t = 0; t < pairs; t++) {
        let along = 0;
        for (let i = 0; i < d; i++) along += R[o + r * d + i] * inverse[o + i * d + t];
        for (let i = 0; i < d; i++) R[o + r * d + i] -= along * R[o + t * d + i];
      }
    }
  }

  /** Twice, because z and δz are almost parallel near the boundary. */
  #orthonormalise(r: number): void {
    const { d, basis } = this;
    for (let pass = 0; pass < 2; pass++) {
      for (let t = 0; t < r; t++) {
        let along = 0;
        for (let i = 0; i < d; i++) along += basis[r * d + i] * basis[t * d + i];
        for (let i = 0; i < d; i++) basis[r * d + i] -= along * basis[t * d + i];
      }
    }
    let squared = 0;
    for (let i = 0; i < d; i++) squared += basis[r * d + i] * basis[r * d + i];
    const scale = 1 / Math.sqrt(squared);
    for (let i = 0; i < d; i++) basis[r * d + i] *= scale;
  }

  /** Adds, each time, the coordinate axis that is furthest from the span so far. */
  #completeBasis(from: number): void {
    const { d, basis } = this;
    for (let r = from; r < d; r++) {
      let axis = 0;
      let least = Infinity;
      for (let i = 0; i < d; i++) {
        let covered = 0;
        for (let t = 0; t < r; t++) covered += basis[t * d + i] * basis[t * d + i];
        basis[r * d + i] = 0;
        if (covered >= least) continue;
        least = covered;
        axis = i;
      }
      basis[r * d + axis] = 1;
      this.#orthonormalise(r);
    }
  }

  #factorHessian(from: number): void {
    const { d, basis, L, direction, image } = this;
    const mu = this.product / this.barrier.nu;
    for (let r = from; r < d; r++) {
      for (let i = 0; i < d; i++) direction[i] = basis[r * d + i];
      this.barrier.hessianProduct(this.s, direction, image);
      for (let t = from; t <= r; t++) {
        let entry = 0;
        for (let i = 0; i < d; i++) entry += mu * basis[t * d + i] * image[i];
        let rest = entry;
        for (let u = from; u < t; u++) rest -= L[r * d + u] * L[t * d + u];
        L[r * d + t] = t < r ? rest / L[t * d + t] : Math.sqrt(rest > 1e-15 * entry ? rest : 1e-13 * Math.abs(entry));
      }
    }
  }

  protected storeTarget(k: number, r: Float64Array, out: Float64Array): void {
    const { d, inverseFactor } = this;
    for (let column = 0; column < d; column++) {
      let sum = 0;
      for (let i = 0; i < d; i++) sum += inverseFactor[(k * d + i) * d + column] * r[i];
      out[k * d + column] = sum;
    }
  }
}
