import type { Cone } from '../contracts/cone.js';
import { zeros } from './scratch.js';
import { addScaled, dot, setScaled } from './vector.js';

/** Up to this dimension, a fresh factor is cheaper than conjugate gradients. */
const SMALL = 24;
/** Conjugate gradients end when the residual's square has fallen to this share. */
const CONVERGED = 1e-4;
/** A pivot below this share of its entry is lost in rounding. It gives way to a share that damps the noise in its direction. */
const [LOST, DAMPING] = [1e-14, 1e-11];

/**
 * Solves with a barrier's Hessian: by its own oracle, or else by conjugate gradients, preconditioned with the Cholesky factor from
 * an earlier point. That is renewed once they have taken half as many products as a dense Hessian does.
 */
export class HessianSolver {
  /** The dense Hessian at the last point factored. */
  readonly rows: Float64Array[] = [];
  private readonly damped: boolean[] = [];
  private readonly L: Float64Array[] = [];
  private point?: Float64Array;
  /** The axis whose place in the factor's basis `point` takes. */
  private axis = 0;
  private spent = 0;

  constructor(private readonly cone: Cone) {}

  /**
   * out ≈ ∇²F(s)⁻¹r. Returns a bound on r·∇²F(s)⁻¹r from above. Conjugate gradients approach that from below, so the bound is
   * Infinity unless the solve was `direct`.
   */
  solve(s: Float64Array, r: Float64Array, out: Float64Array, direct = false): number {
    const { barrier } = this.cone;
    if (barrier.inverseHessianProduct) {
      barrier.inverseHessianProduct(s, r, out);
      return Math.abs(dot(r, out));
    }
    if (!direct && s.length > SMALL && this.#iterate(s, r, out)) return Infinity;
    this.factor(s);
    const bound = this.#precondition(r, out);
    // Products still see the directions that the factor has lost.
    if (bound > 2 * dot(r, out)) this.#iterate(s, r, out);
    return bound;
  }

  /**
   * At distance ε from a curved boundary the Hessian's eigenvalues run from 1, along s, to 1/ε². Since ∇²F s = −∇F is known,
   * s replaces one axis of the basis, which leaves a ratio of 1/ε.
   */
  factor(s: Float64Array): void {
    const { barrier, dimension: d } = this.cone;
    const { rows, L } = this;
    const [unit, g] = [zeros(d), zeros(d)];
    barrier.gradient(s, g);
    let axis = 0;
    for (let i = 0; i < d; i++) if (Math.abs(s[i] * g[i]) > Math.abs(s[axis] * g[axis])) axis = i;
    g[axis] = -barrier.nu;
    [this.point, this.axis, this.spent] = [s.slice(), axis, 0];
    for (let i = 0; i < d; i++) {
      rows[i] ??= zeros(d);
      L[i] ??= zeros(i + 1);
      unit.fill(0)[i] = 1;
      barrier.hessianProduct(s, unit, rows[i]);
      const row = L[i].fill(0);
      for (let j = 0; j <= i; j++) {
        const entry = i === axis ? -g[j] : j === axis ? -g[i] : rows[i][j];
        const rest = entry - dot(L[j], row);
        if (j < i) row[j] = rest / L[j][j];
        else {
          this.damped[i] = !(rest > LOST * entry);
          row[j] = Math.sqrt(this.damped[i] ? DAMPING * Math.abs(entry) : rest);
        }
      }
    }
  }

  /** Returns what r·out would be if the damped pivots were as small as a rounding error. */
  #precondition(r: Float64Array, out: Float64Array): number {
    const { L, point, axis } = this;
    let bound = 0;
    out.set(r);
    if (!point) return bound;
    out[axis] = dot(point, r);
    for (let i = 0; i < L.length; i++) {
      const entry = out[i];
      out[i] = 0;
      out[i] = (entry - dot(L[i], out)) / L[i][i];
      bound += (this.damped[i] ? DAMPING / Number.EPSILON : 1) * out[i] ** 2;
    }
    for (let i = L.length; i--; ) {
      const entry = out[i] / L[i][i];
      addScaled(out.subarray(0, i), -entry, L[i]);
      out[i] = entry;
    }
    const along = out[axis];
    out[axis] = 0;
    addScaled(out, along, point);
    return bound;
  }

  #iterate(s: Float64Array, r: Float64Array, out: Float64Array): boolean {
    const [residual, direction, work] = [r.slice(), out.fill(0).slice(), out.slice()];
    for (let first = 0, previous = 1; this.spent++ < Math.max(SMALL, s.length / 2); ) {
      this.#precondition(residual, work);
      const square = dot(residual, work);
      first ||= square;
      if (square <= CONVERGED * first) return true;
      setScaled(direction, square / previous, direction);
      addScaled(direction, 1, work);
      this.cone.barrier.hessianProduct(s, direction, work);
      const length = square / dot(direction, work);
      if (!(length > 0)) break;
      addScaled(out, length, direction);
      addScaled(residual, -length, work);
      previous = square;
    }
    return false;
  }
}
