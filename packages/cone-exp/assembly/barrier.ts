// The oracles of src/barrier.ts and src/conjugate.ts, which give the formulas, with one logarithm for all those at a point.
import { Doubles } from '../../core/assembly/shared/arrays';
import { Barrier } from '../../core/assembly/shared/secant';

function dualMargin(u: f64, v: f64, w: f64): f64 {
  if (!(u < 0 && w > 0)) return -1;
  const c = 1 - v / u - Math.log(-u / w);
  return c < Infinity ? c : -1;
}

/** The t with t + log(1 + t) = c. */
function solve(c: f64): f64 {
  let t = c < 3 ? c * (0.5 + c / (16 + (2 * c) / 3)) : c - (Math.log(1 + c) * (1 + c)) / (2 + c);
  for (let i = 0; i < 4; i++) {
    const newton = (c - t - Math.log1p(t)) * ((1 + t) / (2 + t));
    t += newton / (1 - newton / (2 * (1 + t) * (2 + t)));
    if (abs(newton) < 1e-5 * t) break;
  }
  return t;
}

@unmanaged
export class Exponential extends Barrier {
  L: f64;
  psi: f64;

  moveTo(x: f64, y: f64, z: f64): bool {
    if (!(y > 0 && z > 0)) return false;
    this.y = y;
    this.z = z;
    this.L = Math.log(z / y);
    this.psi = y * this.L - x;
    return this.psi > 0 && this.psi < Infinity;
  }

  /** Writes the linear form P·p + A·a + B·b. */
  combine(P: f64, A: f64, B: f64, out: Doubles): void {
    const weight = P / this.psi;
    out[0] = -weight;
    out[1] = weight * (this.L - 1) + A / this.y;
    out[2] = (weight * this.y + B) / this.z;
  }

  /** p, given e = a − b. */
  slope(u: Doubles, e: f64): f64 {
    return (this.L * u[1] - u[0] - this.y * e) / this.psi;
  }

  gradient(out: Doubles): void {
    this.combine(-1, -1, -1, out);
  }

  hessianProduct(u: Doubles, out: Doubles): void {
    const a = u[1] / this.y;
    const b = u[2] / this.z;
    const bend = (this.y / this.psi) * (a - b);
    this.combine(this.slope(u, a - b), a + bend, b - bend, out);
  }

  inverseHessianProduct(u: Doubles, out: Doubles): void {
    const y = this.y;
    const psi = this.psi;
    const A = y * (u[1] + (this.L - 1) * u[0]);
    const B = this.z * u[2] + y * u[0];
    const difference = ((A - B) * psi) / (psi + 2 * y);
    out[1] = (y * (A + B + difference)) / 2;
    out[2] = (this.z * (A + B - difference)) / 2;
    out[0] = this.L * out[1] - y * difference + psi * psi * u[0];
  }

  thirdDerivative(u: Doubles, v: Doubles, out: Doubles): void {
    const au = u[1] / this.y;
    const av = v[1] / this.y;
    const bu = u[2] / this.z;
    const bv = v[2] / this.z;
    const pu = this.slope(u, au - bu);
    const pv = this.slope(v, av - bv);
    const r = this.y / this.psi;
    const alongM = -r * (au - bu) * (av - bv);
    const alongE = -r * ((au - bu) * (pv + (av + 2 * bv) / 3) + (av - bv) * (pu + (au + 2 * bu) / 3));
    this.combine(alongM - 2 * pu * pv, alongM / 3 + alongE - 2 * au * av, (2 * alongM) / 3 - alongE - 2 * bu * bv, out);
  }

  containsDual(u: f64, v: f64, w: f64): bool {
    return dualMargin(u, v, w) > 0;
  }

  conjugatePoint(dual: Doubles, out: Doubles): bool {
    const c = dualMargin(dual[0], dual[1], dual[2]);
    if (!(c > 0)) return false;
    const t = solve(c);
    const psi = -1 / dual[0];
    out[1] = psi / t;
    out[2] = (1 + 1 / t) / dual[2];
    const most = out[1] * Math.log(out[2] / out[1]);
    out[0] = most - psi;
    return out[0] < most;
  }
}
