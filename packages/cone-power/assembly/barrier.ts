// The oracles of src/barrier.ts and src/conjugate.ts, which give the formulas, with one power for all those at a point.
import { Doubles } from '../../core/assembly/shared/arrays';
import { Barrier } from '../../core/assembly/shared/secant';

const ON_AXIS: f64 = 1e-9;

function mean(alpha: f64, x: f64, y: f64): f64 {
  return y * Math.exp(alpha * Math.log(x / y));
}

function dualRatio(alpha: f64, u: f64, v: f64, w: f64): f64 {
  if (!(u > 0 && v > 0)) return Infinity;
  const bound = mean(alpha, u / alpha, v / (1 - alpha));
  return bound < Infinity ? abs(w) / bound : Infinity;
}

/** The τ of a dual point with the ratio ρ. */
function solve(alpha: f64, rho: f64): f64 {
  const beta = 1 - alpha;
  const c1 = (1 + alpha) / (2 * alpha);
  const c2 = (1 + beta) / (2 * beta);
  const target = -2 * Math.log(rho);
  let tau = ((1 - rho) * (1 + rho)) / (2 * rho * rho);
  for (let i = 0; i < 10; i++) {
    const d1 = c1 / (1 + c1 * tau);
    const d2 = c2 / (1 + c2 * tau);
    const d3 = 1 / (1 + tau);
    const h = 2 * (alpha * Math.log1p(c1 * tau) + beta * Math.log1p(c2 * tau)) - Math.log1p(tau);
    const slope = 2 * (alpha * d1 + beta * d2) - d3;
    const curvature = d3 * d3 - 2 * (alpha * d1 * d1 + beta * d2 * d2);
    const newton = (target - h) / slope;
    tau += newton / (1 + (newton * curvature) / (2 * slope));
    if (abs(newton) < 1e-5 * tau) break;
  }
  return tau;
}

/** Its `parameter` is α. */
@unmanaged
export class Power extends Barrier {
  phi: f64;

  moveTo(x: f64, y: f64, z: f64): bool {
    if (!(x > 0 && y > 0)) return false;
    this.x = x;
    this.y = y;
    this.z = z;
    this.phi = mean(this.parameter, x, y);
    return abs(z) < this.phi && this.phi < Infinity;
  }

  gradient(out: Doubles): void {
    const alpha = this.parameter;
    const phi = this.phi;
    const weight = (2 * (phi / (phi - this.z))) / (phi + this.z);
    out[0] = -(alpha * weight * phi + 1 - alpha) / this.x;
    out[1] = -((1 - alpha) * weight * phi + alpha) / this.y;
    out[2] = weight * (this.z / phi);
  }

  hessianProduct(u: Doubles, out: Doubles): void {
    const alpha = this.parameter;
    const beta = 1 - alpha;
    const phi = this.phi;
    const minus = 1 / (phi - this.z);
    const plus = 1 / (phi + this.z);
    const a = u[0] / this.x;
    const b = u[1] / this.y;
    const rise = phi * (alpha * a + beta * b);
    const bend = alpha * beta * phi * (minus + plus) * (a - b);
    const Pminus = (rise - u[2]) * minus * minus;
    const Pplus = (rise + u[2]) * plus * plus;
    const M = phi * (Pminus + Pplus);
    out[0] = (alpha * M + bend + beta * a) / this.x;
    out[1] = (beta * M - bend + alpha * b) / this.y;
    out[2] = Pplus - Pminus;
  }

  inverseHessianProduct(u: Doubles, out: Doubles): void {
    const alpha = this.parameter;
    const beta = 1 - alpha;
    const z = this.z;
    const phi = this.phi;
    const gap = ((phi - z) / phi) * ((phi + z) / phi);
    const g = 2 / (2 - gap);
    const k = (2 * alpha * beta) / gap;
    const A = this.x * u[0] + g * alpha * z * u[2];
    const B = this.y * u[1] + g * beta * z * u[2];
    const determinant = k * (g + 1) + g * (1 - 3 * alpha * beta) + alpha * beta;
    const twist = g * (beta * A - alpha * B);
    const a = (k * (A + B) + beta * twist + alpha * A) / determinant;
    const b = (k * (A + B) - alpha * twist + beta * B) / determinant;
    out[0] = this.x * a;
    out[1] = this.y * b;
    out[2] = g * (z * (alpha * a + beta * b) + (u[2] * (phi * gap) * (phi * gap)) / 4);
  }

  thirdDerivative(u: Doubles, v: Doubles, out: Doubles): void {
    const alpha = this.parameter;
    const beta = 1 - alpha;
    const phi = this.phi;
    const au = u[0] / this.x;
    const av = v[0] / this.x;
    const bu = u[1] / this.y;
    const bv = v[1] / this.y;
    const mu = alpha * au + beta * bu;
    const mv = alpha * av + beta * bv;
    let A = -2 * beta * au * av;
    let B = -2 * alpha * bu * bv;
    out[2] = 0;
    for (let sign: f64 = -1; sign <= 1; sign += 2) {
      const inverse = 1 / (phi + sign * this.z);
      const rho = alpha * beta * phi * inverse;
      const pu = (phi * mu + sign * u[2]) * inverse;
      const pv = (phi * mv + sign * v[2]) * inverse;
      const N = -rho * (au - bu) * (av - bv);
      const P = (N - 2 * pu * pv) * inverse;
      const E = -rho * ((au - bu) * (pv + (2 * (av + bv) - mv) / 3) + (av - bv) * (pu + (2 * (au + bu) - mu) / 3));
      A += alpha * phi * P + E + (N * (2 - alpha)) / 3;
      B += beta * phi * P - E + (N * (2 - beta)) / 3;
      out[2] += sign * P;
    }
    out[0] = A / this.x;
    out[1] = B / this.y;
  }

  containsDual(u: f64, v: f64, w: f64): bool {
    return dualRatio(this.parameter, u, v, w) < 1;
  }

  conjugatePoint(dual: Doubles, out: Doubles): bool {
    const alpha = this.parameter;
    const rho = dualRatio(alpha, dual[0], dual[1], dual[2]);
    if (!(rho < 1)) return false;
    const tau = rho < ON_AXIS ? Infinity : solve(alpha, rho);
    out[0] = (1 + alpha + (2 * alpha) / tau) / dual[0];
    out[1] = (2 - alpha + (2 - 2 * alpha) / tau) / dual[1];
    const phi = mean(alpha, out[0], out[1]);
    const root = sqrt(1 + tau);
    const size = tau < 1 ? phi - (phi * tau) / (root * (1 + root)) : phi / root;
    out[2] = rho < ON_AXIS ? (-dual[2] * phi * phi) / 2 : copysign(size, -dual[2]);
    return size < phi;
  }
}
