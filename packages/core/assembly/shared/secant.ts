// The secant scaling of three-dimensional cones, for a plugin to compile with its own barrier. newton/src/cones/secant-scaling.ts
// derives it, and kernel-secant.ts there calls it. Vectors hold all the copies, and R and R⁻¹ have nine numbers for each.
import { Doubles, NO_DOUBLES } from './arrays';

const NU: f64 = 3;
/** A step length is bracketed to within 2⁻⁸ of itself. */
const BISECTIONS = 8;
/** Below this value of μμ̃ − 1, δs and δz are mostly rounding error. */
const OFF_CENTRE: f64 = 1e-5;

/**
 * A barrier with ν = 3 extends this with the methods that the functions below call: `moveTo(x, y, z)`, which says whether that point is
 * interior; `gradient`, `hessianProduct`, `inverseHessianProduct` and `thirdDerivative` there; `containsDual` and `conjugatePoint`.
 * The solver lends 32 numbers for it.
 */
@unmanaged
export class Barrier {
  parameter: f64;
  x: f64;
  y: f64;
  z: f64;

  /** Scratch, which leaves room for four more fields. From k = 4 on there are twelve numbers. */
  @inline
  vector(k: i32): Doubles {
    return changetype<Doubles>(this).from(8 + 3 * k);
  }
}

function dot(a: Doubles, b: Doubles): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** out = a·u + b·v. */
function combine(out: Doubles, a: f64, u: Doubles, b: f64, v: Doubles): void {
  out[0] = a * u[0] + b * v[0];
  out[1] = a * u[1] + b * v[1];
  out[2] = a * u[2] + b * v[2];
}

/** The unit vector along a × b. */
function normal(a: Doubles, b: Doubles, out: Doubles): void {
  const first = a[1] * b[2] - a[2] * b[1];
  const second = a[2] * b[0] - a[0] * b[2];
  const third = a[0] * b[1] - a[1] * b[0];
  const unit = 1 / sqrt(first * first + second * second + third * third);
  out[0] = unit * first;
  out[1] = unit * second;
  out[2] = unit * third;
}

/** Row r of R, and column r of R⁻¹. Until a copy is finished, `inverse` holds those columns one after another. */
function setPair(R: Doubles, inverse: Doubles, r: i32, scale: f64, dual: Doubles, primal: Doubles): void {
  combine(R.from(3 * r), scale, dual, 0, dual);
  combine(inverse.from(3 * r), scale, primal, 0, primal);
}

/** Takes from row r of R its share of an earlier row t, so that it is orthogonal to column t of R⁻¹. */
function project(R: Doubles, inverse: Doubles, r: i32, t: i32): void {
  const row = R.from(3 * r);
  combine(row, 1, row, -dot(row, inverse.from(3 * t)), R.from(3 * t));
}

/** The root of a pivot of μ∇²F, which rounding may have left at 0 or below. */
function rootOf(pivot: f64, entry: f64): f64 {
  return sqrt(pivot > 1e-15 * entry ? pivot : 1e-13 * abs(entry));
}

/** The last row of R, and column of R⁻¹, are along the normal n to z and δz. */
function completeOffCentre<B extends Barrier>(
  F: B,
  mu: f64,
  z: Doubles,
  deltaZ: Doubles,
  R: Doubles,
  inverse: Doubles,
): void {
  const n = F.vector(2);
  const image = F.vector(3);
  // Twice, because z and δz are almost parallel near the boundary.
  const unit = 1 / dot(z, z);
  for (let pass = 0; pass < 2; pass++) combine(deltaZ, 1, deltaZ, -dot(deltaZ, z) * unit, z);
  normal(z, deltaZ, n);
  F.hessianProduct(n, image);
  const curvature = mu * dot(n, image);
  const root = rootOf(curvature, curvature);
  combine(R.from(6), root, n, 0, n);
  combine(inverse.from(6), 1 / root, n, 0, n);
  project(R, inverse, 2, 0);
  project(R, inverse, 2, 1);
}

/** On the central path, two directions m and n are orthogonal to z. μ∇²F on them is LLᵀ, with L = [[a, 0], [b, c]]. */
function completeOnCentre<B extends Barrier>(F: B, mu: f64, z: Doubles, R: Doubles, inverse: Doubles): void {
  const m = F.vector(1);
  const n = F.vector(2);
  const image = F.vector(3);
  m.fill(0, 3)[abs(z[0]) <= min(abs(z[1]), abs(z[2])) ? 0 : abs(z[1]) <= abs(z[2]) ? 1 : 2] = 1;
  normal(z, m, n);
  normal(n, z, m);
  F.hessianProduct(m, image);
  const a = rootOf(mu * dot(m, image), mu * dot(m, image));
  F.hessianProduct(n, image);
  const b = (mu * dot(m, image)) / a;
  const c = rootOf(mu * dot(n, image) - b * b, mu * dot(n, image));
  combine(R.from(3), a, m, b, n);
  combine(R.from(6), c, n, 0, n);
  combine(inverse.from(3), 1 / a, m, 0, m);
  combine(inverse.from(6), 1 / c, n, -b / c, inverse.from(3));
  project(R, inverse, 1, 0);
  project(R, inverse, 2, 0);
}

/** Writes R, and R⁻¹ after it. With `central` set, z is −∇F(s). Returns the least 1/μ̃, or −1 unless all the points are interior. */
export function scale<B extends Barrier>(F: B, copies: i32, s: Doubles, z: Doubles, central: bool, R: Doubles): f64 {
  const deltaS = F.vector(0);
  const deltaZ = F.vector(1);
  const inverse = F.vector(4);
  let centrality = Infinity;
  for (let k = 0; k < copies; k++, s = s.from(3), z = z.from(3), R = R.from(9)) {
    const product = dot(s, z);
    const mu = product / NU;
    if (!(product > 0 && F.moveTo(s[0], s[1], s[2]) && (central || F.conjugatePoint(z, deltaS)))) return -1;
    F.gradient(deltaZ);
    combine(deltaZ, 1, z, mu, deltaZ);
    combine(deltaS, 1, s, -mu, deltaS);
    const deltaProduct = central ? 0 : dot(deltaS, deltaZ);
    centrality = min(centrality, mu / (1 + max(0, deltaProduct / product)));
    setPair(R, inverse, 0, 1 / sqrt(product), z, s);
    if (deltaProduct > OFF_CENTRE * product) {
      setPair(R, inverse, 1, 1 / sqrt(deltaProduct), deltaZ, deltaS);
      completeOffCentre(F, mu, z, deltaZ, R, inverse);
    } else completeOnCentre(F, mu, z, R, inverse);
    for (let i = 0, out = R.from(9 * copies); i < 3; i++, out = out.from(3)) {
      out[0] = inverse[i];
      out[1] = inverse[3 + i];
      out[2] = inverse[6 + i];
    }
  }
  return centrality;
}

/** out = R⁻ᵀr, for r = −z − μ∇F(s) + ½∇³F(s)[ds, ∇²F(s)⁻¹dz]. There may be no ds and dz. */
export function aim<B extends Barrier>(
  F: B,
  copies: i32,
  s: Doubles,
  z: Doubles,
  R: Doubles,
  mu: f64,
  ds: Doubles,
  dz: Doubles,
  out: Doubles,
): void {
  const r = F.vector(0);
  const v = F.vector(1);
  const third = F.vector(2);
  for (let o = 0; o < 3 * copies; o += 3) {
    if (mu === 0 && ds === NO_DOUBLES) {
      // −z is the first row of R times −√(s·z).
      out.from(o).fill(0, 3)[0] = -sqrt(dot(s.from(o), z.from(o)));
      continue;
    }
    F.moveTo(s[o], s[o + 1], s[o + 2]);
    F.gradient(r);
    combine(r, -mu, r, -1, z.from(o));
    if (ds !== NO_DOUBLES) {
      F.inverseHessianProduct(dz.from(o), v);
      F.thirdDerivative(ds.from(o), v, third);
      combine(r, 1, r, 0.5, third);
    }
    const inverse = R.from(9 * copies + 3 * o);
    for (let i = 0; i < 3; i++) out[o + i] = inverse[i] * r[0] + inverse[3 + i] * r[1] + inverse[6 + i] * r[2];
  }
}

function isInside<B extends Barrier>(F: B, dual: bool, u: Doubles, du: Doubles, length: f64): bool {
  const x = u[0] + length * du[0];
  const y = u[1] + length * du[1];
  const z = u[2] + length * du[2];
  return dual ? F.containsDual(x, y, z) : F.moveTo(x, y, z);
}

function shorten<B extends Barrier>(F: B, dual: bool, u: Doubles, du: Doubles, tooLong: f64): f64 {
  let outside = tooLong;
  let inside = tooLong / 2;
  for (; !isInside(F, dual, u, du, inside); inside /= 2) {
    if (inside < 1e-12) return 0;
    outside = inside;
  }
  for (let count = 0; count < BISECTIONS; count++) {
    const middle = (inside + outside) / 2;
    if (isInside(F, dual, u, du, middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** A close estimate from below of the longest step, up to `limit`, that keeps s and z in their cones. */
export function stepLength<B extends Barrier>(
  F: B,
  copies: i32,
  s: Doubles,
  z: Doubles,
  ds: Doubles,
  dz: Doubles,
  limit: f64,
): f64 {
  let length = min(limit, 1e6);
  for (let o = 0; o < 3 * copies; o += 3) {
    if (!isInside(F, false, s.from(o), ds.from(o), length)) length = shorten(F, false, s.from(o), ds.from(o), length);
    if (!isInside(F, true, z.from(o), dz.from(o), length)) length = shorten(F, true, z.from(o), dz.from(o), length);
  }
  return length;
}
