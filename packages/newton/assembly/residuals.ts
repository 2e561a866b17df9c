// The residuals of the homogeneous model at a point, as solver-pathfollow's `Iterate` defines them.
import {
  addProduct,
  addTransposedProduct,
  Doubles,
  dot,
  Matrix,
  maxAbs,
  NO_DOUBLES,
  setScaled,
  setSum,
} from './shared';

/** `Iterate` reads the numbers, and writes the addresses, in this order. */
@unmanaged
export class Residuals {
  objective: f64;
  bound: f64;
  conflict: f64;
  conflictSlope: f64;
  primal: f64;
  dual: f64;
  complementarity: f64;
  gap: f64;
  improvement: f64;
  largestVariable: f64;
  largestMultiplier: f64;
  variableSquares: f64;
  multiplierSquares: f64;

  A: Matrix = changetype<Matrix>(0);
  G: Matrix = changetype<Matrix>(0);
  H: Matrix = changetype<Matrix>(0);
  J: Matrix = changetype<Matrix>(0);
  gradients: Matrix = changetype<Matrix>(0);
  values: Doubles = NO_DOUBLES;
  c: Doubles = NO_DOUBLES;
  omega: Doubles = NO_DOUBLES;
  b: Doubles = NO_DOUBLES;
  h0: Doubles = NO_DOUBLES;
  /** (x, y, z, s), and (rx, ry, 0, rz). */
  point: Doubles = NO_DOUBLES;
  residual: Doubles = NO_DOUBLES;
  xBar: Doubles = NO_DOUBLES;
  cBar: Doubles = NO_DOUBLES;
  weights: Doubles = NO_DOUBLES;
}

export function findResiduals(at: Residuals, tau: f64, kappa: f64): void {
  const n = at.A.columns;
  const m = at.A.rows;
  const rows = at.G.rows;
  const count = at.H.columns;
  const x = at.point;
  const y = x.from(n);
  const z = y.from(m);
  const s = z.from(rows);
  const rx = at.residual.clear(n);
  const ry = rx.from(n);
  const rz = ry.from(m + rows);
  const cBar = at.cBar;
  const weights = at.weights.clear(count);
  setScaled(m, ry, -tau, at.b);
  addProduct(at.A, x, ry, 1);
  setSum(rows, rz, s, -tau, at.h0);
  addProduct(at.G, x, rz, 1);
  addTransposedProduct(at.J, z, rx, 1);
  at.conflict = -dot(m, at.b, y) - dot(rows, at.h0, z);
  if (at.J !== at.G) {
    addProduct(at.H, at.values, rz, tau);
    addTransposedProduct(at.H, z, weights, 1);
    // (J − G)ᵀz is the functions' share of the slope. c̄ serves as scratch space.
    cBar.copy(rx, n);
    addTransposedProduct(at.G, z, cBar, -1);
    at.conflict += dot(count, weights, at.values) - dot(n, cBar, at.xBar);
  }
  for (let j = 0; j < count; j++) weights[j] = at.omega[j] + max(0, weights[j]) / tau;
  addTransposedProduct(at.A, y, rx, 1);
  at.conflictSlope = maxAbs(n, rx);

  // The objective's terms, and the intercept of their tangent.
  const terms = dot(count, at.omega, at.values);
  addProduct(at.gradients, at.omega, cBar.clear(n), 1);
  at.bound = terms - dot(n, cBar, at.xBar) + at.conflict / tau;
  at.objective = dot(n, at.c, at.xBar) + terms;
  setSum(n, cBar, cBar, 1, at.c);
  setSum(n, rx, rx, tau, cBar);
  at.primal = max(maxAbs(m, ry), maxAbs(rows, rz));
  // A function of the objective that is outside its domain, or overflows, spoils no residual by itself.
  at.dual = maxAbs(n, rx) + 0 * terms;

  at.complementarity = tau * kappa + dot(rows, s, z);
  at.gap = at.complementarity - dot(m, ry, y) - dot(rows, rz, z);
  at.improvement = -dot(n, cBar, x);
  at.largestVariable = maxAbs(n, x);
  at.largestMultiplier = maxAbs(m + rows, y);
  at.variableSquares = dot(n, x, x);
  at.multiplierSquares = dot(m + rows, y, y);
}

/** τc̄·dx − ry·dy + (s − rz)·dz. To form s − rz would lose the digits of rz. */
export function gapRow(at: Residuals, tau: f64, u: Doubles): f64 {
  const n = at.A.columns;
  const m = at.A.rows;
  const rows = at.G.rows;
  const dz = u.from(n + m);
  const first = tau * dot(n, at.cBar, u) - dot(m, at.residual.from(n), u.from(n));
  return first + dot(rows, at.point.from(n + m + rows), dz) - dot(rows, at.residual.from(n + m + rows), dz);
}
