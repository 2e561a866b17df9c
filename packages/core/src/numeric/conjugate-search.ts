import type { Cone } from '../contracts/cone.js';
import { addScaled, dot, setScaled } from './vector.js';

const MAX_STEPS = 300;
const CONVERGED = 1e-8;

/**
 * Finds the point s with −∇F(s) = z for any cone: through the barrier's own oracle, or else by minimising z·s + F(s).
 * The minimum exists exactly when z is inside the dual cone, and a Newton decrement below 1 proves that it does.
 */
export class ConjugateSearch {
  private readonly gradient: Float64Array;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  private readonly trial: Float64Array;
  private hessian?: Float64Array;

  constructor(private readonly cone: Cone) {
    const vector = () => new Float64Array(cone.dimension);
    [this.gradient, this.residual, this.step, this.trial] = [vector(), vector(), vector(), vector()];
  }

  /** Writes the point to `s`, or returns false when z is not inside the dual cone. `start` is any interior point. */
  find(z: Float64Array, s: Float64Array, start?: Float64Array): boolean {
    const { barrier } = this.cone;
    if (barrier.conjugatePoint) return barrier.conjugatePoint(z, s);
    if (this.cone.containsDual?.(z) === false) return false;
    if (start) s.set(start);
    else this.cone.interiorPoint(s);
    const { gradient, residual, step } = this;
    let previous = Infinity;
    for (let count = 0; count < MAX_STEPS; count++) {
      const product = dot(z, s);
      if (!(product > 0)) return false;
      setScaled(s, barrier.nu / product, s);
      if (!(barrier.value(s) < Infinity)) return false;
      barrier.gradient(s, gradient);
      for (let i = 0; i < z.length; i++) residual[i] = -z[i] - gradient[i];
      if (barrier.inverseHessianProduct) barrier.inverseHessianProduct(s, residual, step);
      else this.solveDense(s);
      const decrement = Math.sqrt(Math.abs(dot(residual, step)));
      // Below ¼ Newton's method converges quadratically, so a decrement that does not halve has met rounding.
      if (decrement < CONVERGED || (previous < 0.25 && decrement > previous / 2)) return decrement < 1;
      if (!this.advance(z, s, decrement)) return decrement < 0.5;
      previous = decrement;
    }
    return false;
  }

  /** Moves s along the step, by the power of two that is best for the homogeneous potential ν log(z·s) + F(s). */
  private advance(z: Float64Array, s: Float64Array, decrement: number): boolean {
    const { barrier } = this.cone;
    const potential = (length: number) => {
      this.trial.set(s);
      addScaled(this.trial, length, this.step);
      const value = barrier.value(this.trial);
      return value < Infinity ? value + barrier.nu * Math.log(Math.max(0, dot(z, this.trial))) : Infinity;
    };
    let length = decrement < 0.25 ? 1 : 1 / (1 + decrement);
    let best = potential(length);
    if (!(best < Infinity)) return false;
    while (decrement >= 0.25 && length < 1e6) {
      const next = potential(2 * length);
      if (!(next < best)) break;
      best = next;
      length *= 2;
    }
    addScaled(s, length, this.step);
    return true;
  }

  /**
   * Solves ∇²F·step = residual, where s·residual = 0. At distance ε from a curved boundary the Hessian's eigenvalues run from 1,
   * along s, to 1/ε². Since ∇²F s = −∇F is known, that direction is taken out and given an ordinary weight, which leaves 1/ε.
   */
  private solveDense(s: Float64Array): void {
    const { barrier, dimension: d } = this.cone;
    const { gradient: g, step, trial } = this;
    this.hessian ??= new Float64Array(d * d);
    const M = this.hessian;
    for (let j = 0; j < d; j++) {
      trial.fill(0)[j] = 1;
      barrier.hessianProduct(s, trial, step);
      M.set(step, j * d);
    }
    for (let i = 0; i < d; i++) trial[i] = M[i * d + i] * s[i];
    const weight = 1 / dot(trial, s);
    for (let i = 0; i < d; i++) {
      for (let j = 0; j <= i; j++) M[i * d + j] += weight * trial[i] * trial[j] - (g[i] * g[j]) / barrier.nu;
    }
    step.set(this.residual);
    solveByCholesky(M, step);
    addScaled(step, dot(g, step) / barrier.nu, s);
  }
}

/** A pivot that is lost in rounding gives way to one large enough to damp the noise in its direction. */
const trustedPivot = (pivot: number, diagonal: number) => (pivot > 1e-14 * diagonal ? pivot : 1e-11 * diagonal);

/** Overwrites the lower triangle of M, stored by rows, and turns the right-hand side x into the solution. */
function solveByCholesky(M: Float64Array, x: Float64Array): void {
  const d = x.length;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = M[i * d + j];
      for (let k = 0; k < j; k++) sum -= M[i * d + k] * M[j * d + k];
      M[i * d + j] = j < i ? sum / M[j * d + j] : Math.sqrt(trustedPivot(sum, Math.abs(M[i * d + i])));
    }
    for (let k = 0; k < i; k++) x[i] -= M[i * d + k] * x[k];
    x[i] /= M[i * d + i];
  }
  for (let i = d - 1; i >= 0; i--) {
    x[i] /= M[i * d + i];
    for (let k = 0; k < i; k++) x[k] -= M[i * d + k] * x[i];
  }
}
