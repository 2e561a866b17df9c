import { spend } from './effort';
import { at, entry, multiplyAdd } from './memory';
import { axpy, dot, scale, symv } from './vector';

// Householder reduction to a tridiagonal matrix (diagonal d, subdiagonal e), then implicit QL with Wilkinson's shift.

/** Beside entries near 1 this is nothing, and its square is still a normal number. */
const NEGLIGIBLE = 1e-140;
const MOST_SWEEPS = 60;

function get(x: usize, i: i32): f64 {
  return load<f64>(at(x, i));
}

function set(x: usize, i: i32, value: f64): void {
  store<f64>(at(x, i), value);
}

function largest(n: i32, x: usize): f64 {
  let size = 0.0;
  for (let i = 0; i < n; i++) size = max(size, abs(get(x, i)));
  return size;
}

/** Turns x into v with (I − τvvᵀ)x = βe₁ and v₁ = 1. Stores β and returns τ. */
function reflect(n: i32, x: usize, beta: usize): f64 {
  const head = load<f64>(x);
  const tail = dot(n - 1, x + 8, x + 8);
  store<f64>(x, 1);
  store<f64>(beta, head);
  if (tail < NEGLIGIBLE * NEGLIGIBLE) return 0;
  const length = -copysign(sqrt(head * head + tail), head);
  store<f64>(beta, length);
  scale(n - 1, 1 / (head - length), x + 8);
  return (length - head) / length;
}

/** The first column of A −= vpᵀ + pvᵀ. */
function subtractPair(n: i32, v: usize, p: usize, a: usize): void {
  const v0 = -load<f64>(v);
  const p0 = -load<f64>(p);
  for (; n >= 2; n -= 2, v += 16, p += 16, a += 16) {
    const sum = multiplyAdd(f64x2.splat(v0), v128.load(p), v128.load(a));
    v128.store(a, multiplyAdd(f64x2.splat(p0), v128.load(v), sum));
  }
  if (n > 0) store<f64>(a, load<f64>(a) + v0 * load<f64>(p) + p0 * load<f64>(v));
}

/** One step of the reduction, on the trailing matrix A of side m + 1. Returns τ. */
function reduce(m: i32, a: usize, lda: i32, e: usize, p: usize): f64 {
  spend(m, 4 * m);
  const v = a + 8;
  const tau = reflect(m, v, e);
  if (tau === 0) return 0;
  const rest = entry(a, lda, 1, 1);
  symv(m, rest, lda, v, p);
  scale(m, tau, p);
  axpy(m, -0.5 * tau * dot(m, p, v), v, p);
  for (let j = 0; j < m; j++) subtractPair(m - j, at(v, j), at(p, j), entry(rest, lda, j, j));
  return tau;
}

/** Extends the product of the later reflections, in the trailing matrix Q of side m, by I − τvvᵀ. */
function accumulate(m: i32, tau: f64, v: usize, q: usize, ldq: i32): void {
  spend(m, 4 * m);
  scale(m, 0, q);
  store<f64>(q, 1);
  for (let j = 1; j < m; j++) set(q, j * ldq, 0);
  if (tau === 0) return;
  for (let j = 0; j < m; j++) axpy(m, -tau * dot(m, v, at(q, j * ldq)), v, at(q, j * ldq));
}

/** (x, y) = (cx − sy, sx + cy). */
function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (; n >= 2; n -= 2, x += 16, y += 16) {
    const u = v128.load(x);
    const v = v128.load(y);
    v128.store(x, f64x2.sub(f64x2.mul(cosine, u), f64x2.mul(sine, v)));
    v128.store(y, multiplyAdd(sine, u, f64x2.mul(cosine, v)));
  }
  if (n > 0) {
    const u = load<f64>(x);
    store<f64>(x, c * u - s * load<f64>(y));
    store<f64>(y, s * u + c * load<f64>(y));
  }
}

/** Chases the shift's bulge from `last` up to `first`, and rotates `rows` rows of Q to match. */
function sweep(first: i32, last: i32, d: usize, e: usize, rows: i32, q: usize, ldq: i32): void {
  spend(last - first, 6 * rows + 30);
  const gap = (get(d, first + 1) - get(d, first)) / (2 * get(e, first));
  let g = get(d, last) - get(d, first) + get(e, first) / (gap + copysign(sqrt(gap * gap + 1), gap));
  let s = 1.0;
  let c = 1.0;
  let moved = 0.0;
  for (let i = last - 1; i >= first; i--) {
    const f = s * get(e, i);
    const b = c * get(e, i);
    const r = sqrt(f * f + g * g);
    set(e, i + 1, i + 1 < last ? r : 0);
    if (r === 0) {
      set(d, i + 1, get(d, i + 1) - moved);
      return;
    }
    s = f / r;
    c = g / r;
    const diagonal = get(d, i + 1) - moved;
    const t = (get(d, i) - diagonal) * s + 2 * c * b;
    moved = s * t;
    set(d, i + 1, diagonal + moved);
    g = c * t - b;
    if (rows > 0) rotate(rows, c, s, at(q, i * ldq), at(q, (i + 1) * ldq));
  }
  set(d, first, get(d, first) - moved);
  set(e, first, g);
}

/** The end of the unreduced block that starts at `first`. The matrix's largest entry is near 1. */
function blockEnd(n: i32, first: i32, d: usize, e: usize): i32 {
  let i = first;
  while (i < n - 1 && abs(get(e, i)) > f64.EPSILON * (abs(get(d, i)) + abs(get(d, i + 1)) + f64.EPSILON)) i++;
  return i;
}

/** Brings the least of d[j…] to place j, with its column of Q. */
function select(n: i32, j: i32, d: usize, rows: i32, q: usize, ldq: i32): void {
  let least = j;
  for (let i = j + 1; i < n; i++) if (get(d, i) < get(d, least)) least = i;
  if (least === j) return;
  // A quarter turn swaps two columns, and an eigenvector's sign is free.
  rotate(rows, 0, 1, at(q, j * ldq), at(q, least * ldq));
  const value = get(d, j);
  set(d, j, get(d, least));
  set(d, least, value);
}

/**
 * Writes to d the ascending eigenvalues of the symmetric matrix in A's lower triangle, which is lost. With `vectors`, A's
 * columns become the eigenvectors. `work` holds 3n entries. Returns false if an entry is not finite.
 */
export function eigen(vectors: bool, n: i32, a: usize, lda: i32, d: usize, work: usize): bool {
  const e = work;
  const tau = at(work, n);
  let size = f64.MIN_NORMAL_VALUE;
  for (let j = 0; j < n; j++) size = max(size, largest(n - j, entry(a, lda, j, j)));
  if (!(size < Infinity)) return false;
  // A power of two, so that scaling is exact.
  size = reinterpret<f64>((reinterpret<u64>(size) >> 52) << 52);
  for (let j = 0; j < n; j++) scale(n - j, 1 / size, entry(a, lda, j, j));
  for (let j = 0; j < n; j++) {
    set(d, j, get(a, j + j * lda));
    set(tau, j, j < n - 1 ? reduce(n - j - 1, entry(a, lda, j, j), lda, at(e, j), at(work, 2 * n)) : 0);
  }
  const rows = vectors ? n : 0;
  for (let j = rows - 1; j >= 0; j--) {
    accumulate(n - j, j > 0 ? get(tau, j - 1) : 0, entry(a, lda, j, j - 1), entry(a, lda, j, j), lda);
  }
  for (let j = 0; j < n; j++) {
    for (let sweeps = 0, last = blockEnd(n, j, d, e); last > j; last = blockEnd(n, j, d, e)) {
      if (++sweeps > MOST_SWEEPS) return false;
      sweep(j, last, d, e, rows, a, lda);
    }
  }
  for (let j = 0; j < n; j++) select(n, j, d, rows, a, lda);
  scale(n, size, d);
  return true;
}
