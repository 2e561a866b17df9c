import { spend } from './effort';
import { at, entry, laneSum, multiplyAdd } from './memory';

export function dot(n: i32, x: usize, y: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (; n >= 4; n -= 4, x += 32, y += 32) {
    s0 = multiplyAdd(v128.load(x), v128.load(y), s0);
    s1 = multiplyAdd(v128.load(x, 16), v128.load(y, 16), s1);
  }
  let sum = laneSum(f64x2.add(s0, s1));
  for (; n > 0; n--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** y += alpha x. */
export function axpy(n: i32, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (; n >= 4; n -= 4, x += 32, y += 32) {
    v128.store(y, multiplyAdd(a, v128.load(x), v128.load(y)));
    v128.store(y, multiplyAdd(a, v128.load(x, 16), v128.load(y, 16)), 16);
  }
  for (; n > 0; n--, x += 8, y += 8) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

/** x *= alpha, where 0 clears even a NaN. */
export function scale(n: i32, alpha: f64, x: usize): void {
  if (alpha === 1) return;
  const a = f64x2.splat(alpha);
  const keep = i64x2.splat(alpha === 0 ? 0 : -1);
  for (; n >= 2; n -= 2, x += 16) v128.store(x, v128.and(keep, f64x2.mul(a, v128.load(x))));
  if (n > 0) store<f64>(x, alpha === 0 ? 0 : alpha * load<f64>(x));
}

/** y += w0 a0 + w1 a1 + w2 a2 + w3 a3, which passes over y once for four columns. */
export function addFour(
  n: i32,
  w0: f64,
  w1: f64,
  w2: f64,
  w3: f64,
  a0: usize,
  a1: usize,
  a2: usize,
  a3: usize,
  y: usize,
): void {
  const v0 = f64x2.splat(w0);
  const v1 = f64x2.splat(w1);
  const v2 = f64x2.splat(w2);
  const v3 = f64x2.splat(w3);
  const end = (<usize>(n & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const first = multiplyAdd(v1, v128.load(a1 + p), multiplyAdd(v0, v128.load(a0 + p), v128.load(y + p)));
    v128.store(y + p, multiplyAdd(v3, v128.load(a3 + p), multiplyAdd(v2, v128.load(a2 + p), first)));
  }
  if (n & 1) {
    const first = load<f64>(y + end) + w0 * load<f64>(a0 + end) + w1 * load<f64>(a1 + end);
    store<f64>(y + end, first + w2 * load<f64>(a2 + end) + w3 * load<f64>(a3 + end));
  }
}

/** y[0…3] += alpha Aᵀx for four columns of A. */
function dotFour(n: i32, alpha: f64, a0: usize, lda: i32, x: usize, y: usize): void {
  const a1 = at(a0, lda);
  const a2 = at(a1, lda);
  const a3 = at(a2, lda);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = (<usize>(n & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const v = v128.load(x + p);
    s0 = multiplyAdd(v, v128.load(a0 + p), s0);
    s1 = multiplyAdd(v, v128.load(a1 + p), s1);
    s2 = multiplyAdd(v, v128.load(a2 + p), s2);
    s3 = multiplyAdd(v, v128.load(a3 + p), s3);
  }
  if (n & 1) {
    const v = v128.load64_zero(x + end);
    s0 = multiplyAdd(v, v128.load64_zero(a0 + end), s0);
    s1 = multiplyAdd(v, v128.load64_zero(a1 + end), s1);
    s2 = multiplyAdd(v, v128.load64_zero(a2 + end), s2);
    s3 = multiplyAdd(v, v128.load64_zero(a3 + end), s3);
  }
  store<f64>(y, load<f64>(y) + alpha * laneSum(s0));
  store<f64>(y, load<f64>(y, 8) + alpha * laneSum(s1), 8);
  store<f64>(y, load<f64>(y, 16) + alpha * laneSum(s2), 16);
  store<f64>(y, load<f64>(y, 24) + alpha * laneSum(s3), 24);
}

/** y += alpha A x for an m × n matrix A, with the entries of x `step` apart. */
export function addColumns(m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, step: i32, y: usize): void {
  for (; n >= 4; n -= 4, a = at(a, 4 * lda), x = at(x, 4 * step)) {
    const w0 = alpha * load<f64>(x);
    const w1 = alpha * load<f64>(at(x, step));
    const w2 = alpha * load<f64>(at(x, 2 * step));
    const w3 = alpha * load<f64>(at(x, 3 * step));
    addFour(m, w0, w1, w2, w3, a, at(a, lda), at(a, 2 * lda), at(a, 3 * lda), y);
  }
  for (; n > 0; n--, a = at(a, lda), x = at(x, step)) axpy(m, alpha * load<f64>(x), a, y);
}

/** y = alpha op(A) x + beta y, where A itself is m × n. */
export function gemv(
  transposed: bool,
  m: i32,
  n: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  x: usize,
  beta: f64,
  y: usize,
): void {
  spend(m, 2 * n);
  scale(transposed ? n : m, beta, y);
  if (!transposed) {
    addColumns(m, n, alpha, a, lda, x, 1, y);
    return;
  }
  let j = 0;
  for (; j + 4 <= n; j += 4) dotFour(m, alpha, entry(a, lda, 0, j), lda, x, at(y, j));
  for (; j < n; j++) store<f64>(at(y, j), load<f64>(at(y, j)) + alpha * dot(m, entry(a, lda, 0, j), x));
}

/** y += w0 a0 + w1 a1 and returns (a0·x, a1·x), in one pass over two columns. */
function addAndDot(n: i32, w0: f64, w1: f64, a0: usize, a1: usize, x: usize, y: usize): v128 {
  const v0 = f64x2.splat(w0);
  const v1 = f64x2.splat(w1);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  const end = (<usize>(n & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const c0 = v128.load(a0 + p);
    const c1 = v128.load(a1 + p);
    const v = v128.load(x + p);
    s0 = multiplyAdd(c0, v, s0);
    s1 = multiplyAdd(c1, v, s1);
    v128.store(y + p, multiplyAdd(v1, c1, multiplyAdd(v0, c0, v128.load(y + p))));
  }
  const sums = f64x2(laneSum(s0), laneSum(s1));
  if (!(n & 1)) return sums;
  const last = f64x2(load<f64>(a0 + end), load<f64>(a1 + end));
  store<f64>(y + end, load<f64>(y + end) + laneSum(f64x2.mul(last, f64x2(w0, w1))));
  return multiplyAdd(last, v128.load64_splat(x + end), sums);
}

/** y = A x for a symmetric A, of which only the lower triangle is read. */
export function symv(n: i32, a: usize, lda: i32, x: usize, y: usize): void {
  scale(n, 0, y);
  for (; n >= 2; n -= 2, a = entry(a, lda, 2, 2), x += 16, y += 16) {
    const x0 = load<f64>(x);
    const x1 = load<f64>(x, 8);
    const below = addAndDot(n - 2, x0, x1, a + 16, entry(a, lda, 2, 1), x + 16, y + 16);
    const corner = load<f64>(a, 8);
    const own = f64x2(load<f64>(a) * x0 + corner * x1, corner * x0 + load<f64>(entry(a, lda, 1, 1)) * x1);
    v128.store(y, f64x2.add(v128.load(y), f64x2.add(own, below)));
  }
  if (n > 0) store<f64>(y, load<f64>(y) + load<f64>(a) * load<f64>(x));
}
