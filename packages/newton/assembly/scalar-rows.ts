// The scaling W = diag(z/s) of the scalar rows.
import { Doubles } from './shared';

/** Writes W⁻¹, or returns false unless s and z are positive. */
export function scaleScalars(count: i32, s: Doubles, z: Doubles, out: Doubles): bool {
  const zero = f64x2.splat(0);
  let positive = f64x2.eq(zero, zero);
  if (count & 1) out[count - 1] = s[count - 1] / z[count - 1];
  for (let i = 0; i + 1 < count; i += 2) {
    positive = v128.and(positive, v128.and(f64x2.gt(s.pair(i), zero), f64x2.gt(z.pair(i), zero)));
    out.setPair(i, f64x2.div(s.pair(i), z.pair(i)));
  }
  return i64x2.all_true(positive) && s[count - 1] > 0 && z[count - 1] > 0;
}

/** out = (μ − ds·dz)/z − s, where ds and dz may be absent. */
export function aimScalars(count: i32, mu: f64, s: Doubles, z: Doubles, ds: Doubles, dz: Doubles, out: Doubles): void {
  const corrects = changetype<usize>(ds) !== 0;
  const both = f64x2.splat(mu);
  let i = 0;
  for (; i + 1 < count; i += 2) {
    const aim = corrects ? f64x2.sub(both, f64x2.mul(ds.pair(i), dz.pair(i))) : both;
    out.setPair(i, f64x2.sub(f64x2.div(aim, z.pair(i)), s.pair(i)));
  }
  if (i < count) out[i] = (corrects ? mu - ds[i] * dz[i] : mu) / z[i] - s[i];
}

/** The largest length up to `limit` that keeps u + length·du ≥ 0. */
export function stepToBoundary(count: i32, u: Doubles, du: Doubles, limit: f64): f64 {
  const zero = f64x2.splat(0);
  let length = limit;
  for (let i = 0; i < count; i += 2) {
    if (i + 1 < count) {
      const reached = f64x2.add(u.pair(i), f64x2.mul(f64x2.splat(length), du.pair(i)));
      if (!v128.any_true(f64x2.lt(reached, zero))) continue;
    }
    for (let k = i; k < min(i + 2, count); k++) if (u[k] + length * du[k] < 0) length = -u[k] / du[k];
  }
  return length;
}

/** Adds to the target what would bring each product sᵢzᵢ, after a step of `length`, to between `low` and `high`. */
export function evenProducts(
  count: i32,
  length: f64,
  low: f64,
  high: f64,
  s: Doubles,
  z: Doubles,
  ds: Doubles,
  dz: Doubles,
  target: Doubles,
): void {
  for (let i = 0; i < count; i++) {
    const product = (s[i] + length * ds[i]) * (z[i] + length * dz[i]);
    if (product < low) target[i] += (low - product) / z[i];
    else if (product > high) target[i] += max(high - product, -high) / z[i];
  }
}
