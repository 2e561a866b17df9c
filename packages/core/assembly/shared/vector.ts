import { Doubles } from './arrays';
import { doubles } from './heap';

export function dot(n: i32, a: Doubles, b: Doubles): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    first = f64x2.add(first, f64x2.mul(a.pair(i), b.pair(i)));
    second = f64x2.add(second, f64x2.mul(a.pair(i + 2), b.pair(i + 2)));
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; i < n; i++) sum += a[i] * b[i];
  return sum;
}

/** out = a + scale · b. */
export function setSum(n: i32, out: Doubles, a: Doubles, scale: f64, b: Doubles): void {
  const both = f64x2.splat(scale);
  let i = 0;
  for (; i + 3 < n; i += 4) {
    out.setPair(i, f64x2.add(a.pair(i), f64x2.mul(both, b.pair(i))));
    out.setPair(i + 2, f64x2.add(a.pair(i + 2), f64x2.mul(both, b.pair(i + 2))));
  }
  for (; i < n; i++) out[i] = a[i] + scale * b[i];
}

/** out = scale · x. */
export function setScaled(n: i32, out: Doubles, scale: f64, x: Doubles): void {
  const both = f64x2.splat(scale);
  let i = 0;
  for (; i + 1 < n; i += 2) out.setPair(i, f64x2.mul(both, x.pair(i)));
  if (i < n) out[i] = scale * x[i];
}

/** The largest magnitude, or NaN if there is one. */
export function maxAbs(n: i32, x: Doubles): f64 {
  let most = f64x2.splat(n & 1 ? abs(x[n - 1]) : 0);
  let invalid = f64x2.ne(most, most);
  for (let i = 0; i + 1 < n; i += 2) {
    const size = f64x2.abs(x.pair(i));
    most = f64x2.pmax(most, size);
    invalid = v128.or(invalid, f64x2.ne(size, size));
  }
  return v128.any_true(invalid) ? F64.NaN : max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

export function magnitudes(n: i32, values: Doubles): Doubles {
  const out = doubles(n);
  for (let i = 0; i < n; i++) out[i] = abs(values[i]);
  return out;
}

export function hasZero(n: i32, values: Doubles): bool {
  for (let i = 0; i < n; i++) if (values[i] === 0) return true;
  return false;
}

/** out = (a, b, 0). */
export function join(length: i32, out: Doubles, n: i32, a: Doubles, m: i32, b: Doubles): void {
  out.copy(a, n);
  out.from(n).copy(b, m);
  out.from(n + m).clear(length - n - m);
}

/** (a, b, …) = whole. */
export function split(whole: Doubles, n: i32, a: Doubles, m: i32, b: Doubles): void {
  a.copy(whole, n);
  b.copy(whole.from(n), m);
}
