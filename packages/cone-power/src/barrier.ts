// F(x, y, z) = −log(φ − z) − log(φ + z) − β log x − α log y, with φ = x^α·y^β and β = 1 − α.
// A direction u enters through a = u_x/x, b = u_y/y, m = αa + βb, e = a − b and p∓ = (φm ∓ u_z)/(φ ∓ z):
//     ∇²F[u, u] = p₋² + p₊² + k·e² + βa² + αb²,   where k = 2αβφ²/(φ² − z²).
// Working with these keeps the large terms apart from the small ones near the boundary.
import type { Barrier, BarrierConditions } from '@cocp/core';
import { powerConditions } from './conditions.js';
import { conjugatePoint, mean } from './conjugate.js';
import { portable } from './generated/binary.js';

export class PowerBarrier implements Barrier {
  readonly name = '−log(x^2α·y^2β − z²) − β log x − α log y';
  readonly nu = 3;
  readonly conditions: BarrierConditions;
  /** The same oracles in WebAssembly, with which a solver scales many copies at once. */
  readonly secantKernels: object;

  constructor(private readonly alpha: number) {
    this.conditions = powerConditions(alpha);
    this.secantKernels = { barrier: this, parameter: alpha, binary: portable };
  }

  value(s: Float64Array): number {
    const { alpha } = this;
    if (!(s[0] > 0 && s[1] > 0)) return Infinity;
    const phi = mean(alpha, s[0], s[1]);
    const size = Math.abs(s[2]);
    if (!(size < phi && phi < Infinity)) return Infinity;
    // β log x + α log y = log(xy/φ).
    return -Math.log(((phi - size) / phi) * s[0]) - Math.log(((phi + size) / phi) * s[1]) - Math.log(phi);
  }

  gradient(s: Float64Array, out: Float64Array): void {
    const { alpha } = this;
    const phi = mean(alpha, s[0], s[1]);
    const weight = (2 * (phi / (phi - s[2]))) / (phi + s[2]);
    out[0] = -(alpha * weight * phi + 1 - alpha) / s[0];
    out[1] = -((1 - alpha) * weight * phi + alpha) / s[1];
    out[2] = weight * (s[2] / phi);
  }

  hessianProduct(s: Float64Array, u: Float64Array, out: Float64Array): void {
    const { alpha } = this;
    const beta = 1 - alpha;
    const phi = mean(alpha, s[0], s[1]);
    const minus = 1 / (phi - s[2]);
    const plus = 1 / (phi + s[2]);
    const a = u[0] / s[0];
    const b = u[1] / s[1];
    const rise = phi * (alpha * a + beta * b);
    const bend = alpha * beta * phi * (minus + plus) * (a - b);
    const Pminus = (rise - u[2]) * minus * minus;
    const Pplus = (rise + u[2]) * plus * plus;
    const M = phi * (Pminus + Pplus);
    out[0] = (alpha * M + bend + beta * a) / s[0];
    out[1] = (beta * M - bend + alpha * b) / s[1];
    out[2] = Pplus - Pminus;
  }

  /** Eliminating the last row leaves g·m² + k·e² + βa² + αb², with g = 2φ²/(φ² + z²), whose determinant has only positive terms. */
  inverseHessianProduct(s: Float64Array, u: Float64Array, out: Float64Array): void {
    const { alpha } = this;
    const beta = 1 - alpha;
    const z = s[2];
    const phi = mean(alpha, s[0], s[1]);
    const gap = ((phi - z) / phi) * ((phi + z) / phi);
    const g = 2 / (2 - gap);
    const k = (2 * alpha * beta) / gap;
    const A = s[0] * u[0] + g * alpha * z * u[2];
    const B = s[1] * u[1] + g * beta * z * u[2];
    const determinant = k * (g + 1) + g * (1 - 3 * alpha * beta) + alpha * beta;
    const twist = g * (beta * A - alpha * B);
    const a = (k * (A + B) + beta * twist + alpha * A) / determinant;
    const b = (k * (A + B) - alpha * twist + beta * B) / determinant;
    out[0] = s[0] * a;
    out[1] = s[1] * b;
    out[2] = g * (z * (alpha * a + beta * b) + (u[2] * (phi * gap) ** 2) / 4);
  }

  /** ∇³F[u, u, u] = Σ∓ (−2p³ − 3ρ·e²(p + n)) − 2βa³ − 2αb³, with ρ = αβφ/(φ ∓ z) and n = (2a + 2b − m)/3. */
  thirdDerivative(s: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void {
    const { alpha } = this;
    const beta = 1 - alpha;
    const phi = mean(alpha, s[0], s[1]);
    const au = u[0] / s[0];
    const av = v[0] / s[0];
    const bu = u[1] / s[1];
    const bv = v[1] / s[1];
    const eu = au - bu;
    const ev = av - bv;
    const mu = alpha * au + beta * bu;
    const mv = alpha * av + beta * bv;
    let A = -2 * beta * au * av;
    let B = -2 * alpha * bu * bv;
    out[2] = 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      const inverse = 1 / (phi + sign * s[2]);
      const rho = alpha * beta * phi * inverse;
      const pu = (phi * mu + sign * u[2]) * inverse;
      const pv = (phi * mv + sign * v[2]) * inverse;
      const N = -rho * eu * ev;
      const P = (N - 2 * pu * pv) * inverse;
      const E = -rho * (eu * (pv + (2 * (av + bv) - mv) / 3) + ev * (pu + (2 * (au + bu) - mu) / 3));
      A += alpha * phi * P + E + (N * (2 - alpha)) / 3;
      B += beta * phi * P - E + (N * (2 - beta)) / 3;
      out[2] += sign * P;
    }
    out[0] = A / s[0];
    out[1] = B / s[1];
  }

  conjugatePoint(z: Float64Array, out: Float64Array): boolean {
    return conjugatePoint(this.alpha, z, out);
  }
}
