// F(x, y, z) = −log ψ − log y − log z, with ψ = yL − x and L = log(z/y).
// A direction u enters the derivatives only through p = ∇ψ·u/ψ, a = u_y/y and b = u_z/z. With r = y/ψ,
//     ∇²F[u, u] = p² + r(a − b)² + a² + b².
// Working with these keeps the large terms apart from the small ones near the boundary.
import type { Barrier } from '@cocp/core';
import { conjugatePoint } from './conjugate.js';
import { portable } from './generated/binary.js';

export const barrier: Barrier & { readonly secantKernels: object } = {
  name: '−log(y log(z/y) − x) − log y − log z',
  nu: 3,
  conditions: {
    homogeneous: { status: 'holds', reason: 'it is the sum of three logarithms of functions of degree 1' },
    selfConcordant: { status: 'holds', reason: 'it is the standard self-concordant barrier of the exponential cone' },
    consistent: { status: 'holds', reason: 'every self-concordant barrier is 1-consistent with its cone', kappa: 1 },
    positiveHessian: {
      status: 'fails',
      reason: '∇²F[u, v] < 0 at (−4, 1, 1) for u = (0, 0, 1) and v = (−3, 1, 0.05)',
      witness: { point: [-4, 1, 1], u: [0, 0, 1], v: [-3, 1, 0.05] },
    },
  },

  value(s) {
    const y = s[1];
    const z = s[2];
    if (!(y > 0 && z > 0)) return Infinity;
    const psi = y * Math.log(z / y) - s[0];
    if (!(psi > 0 && psi < Infinity)) return Infinity;
    const product = psi * y * z;
    return product > 1e-100 && product < 1e100 ? -Math.log(product) : -Math.log(psi) - Math.log(y) - Math.log(z);
  },

  gradient(s, out) {
    const L = Math.log(s[2] / s[1]);
    combine(s, L, s[1] * L - s[0], -1, -1, -1, out);
  },

  hessianProduct(s, u, out) {
    const y = s[1];
    const L = Math.log(s[2] / y);
    const psi = y * L - s[0];
    const a = u[1] / y;
    const b = u[2] / s[2];
    const bend = (y / psi) * (a - b);
    combine(s, L, psi, (L * u[1] - u[0] - y * (a - b)) / psi, a + bend, b - bend, out);
  },

  // The first row gives p at once, and the other two give a + b and a − b.
  inverseHessianProduct(s, u, out) {
    const y = s[1];
    const z = s[2];
    const L = Math.log(z / y);
    const psi = y * L - s[0];
    const A = y * (u[1] + (L - 1) * u[0]);
    const B = z * u[2] + y * u[0];
    const difference = ((A - B) * psi) / (psi + 2 * y);
    out[1] = (y * (A + B + difference)) / 2;
    out[2] = (z * (A + B - difference)) / 2;
    out[0] = L * out[1] - y * difference + psi * psi * u[0];
  },

  // With e = a − b and m = p + (a + 2b)/3, ∇³F[u, u, u] = −2p³ − 3r·e²m − 2a³ − 2b³.
  thirdDerivative(s, u, v, out) {
    const y = s[1];
    const L = Math.log(s[2] / y);
    const psi = y * L - s[0];
    const au = u[1] / y;
    const av = v[1] / y;
    const bu = u[2] / s[2];
    const bv = v[2] / s[2];
    const eu = au - bu;
    const ev = av - bv;
    const pu = (L * u[1] - u[0] - y * eu) / psi;
    const pv = (L * v[1] - v[0] - y * ev) / psi;
    const alongM = (-y / psi) * eu * ev;
    const alongE = (-y / psi) * (eu * (pv + (av + 2 * bv) / 3) + ev * (pu + (au + 2 * bu) / 3));
    const A = alongM / 3 + alongE - 2 * au * av;
    const B = (2 * alongM) / 3 - alongE - 2 * bu * bv;
    combine(s, L, psi, alongM - 2 * pu * pv, A, B, out);
  },

  conjugatePoint,

  /** The same oracles in WebAssembly, with which a solver scales many copies at once. */
  get secantKernels() {
    return { barrier, parameter: 0, binary: portable };
  },
};

/** Writes the linear form P·p + A·a + B·b. */
function combine(s: Float64Array, L: number, psi: number, P: number, A: number, B: number, out: Float64Array): void {
  const weight = P / psi;
  out[0] = -weight;
  out[1] = weight * (L - 1) + A / s[1];
  out[2] = (weight * s[1] + B) / s[2];
}
