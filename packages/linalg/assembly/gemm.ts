import { spend } from './effort';
import { at, BLOCK_COLUMNS, BLOCK_DEPTH, BLOCK_ROWS, EDGE, entry, multiplyAdd, PACKED_A, PACKED_B } from './memory';
import { pack } from './pack';
import { scale } from './vector';

function addColumn(c: usize, alpha: v128, top: v128, bottom: v128): void {
  v128.store(c, multiplyAdd(alpha, top, v128.load(c)));
  v128.store(c, multiplyAdd(alpha, bottom, v128.load(c, 16)), 16);
}

/**
 * A 4 × 4 tile of C += alpha · (panel a)(panel b)ᵀ, summed in eight registers. It is a function of its own because engines
 * swap in optimised code only between calls.
 */
function tile(depth: i32, alpha: f64, a: usize, b: usize, c: usize, ldc: i32): void {
  let t0 = f64x2.splat(0);
  let t1 = t0;
  let t2 = t0;
  let t3 = t0;
  let u0 = t0;
  let u1 = t0;
  let u2 = t0;
  let u3 = t0;
  const end = at(a, 4 * depth);
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let w = v128.load64_splat(b);
    t0 = multiplyAdd(top, w, t0);
    u0 = multiplyAdd(bottom, w, u0);
    w = v128.load64_splat(b, 8);
    t1 = multiplyAdd(top, w, t1);
    u1 = multiplyAdd(bottom, w, u1);
    w = v128.load64_splat(b, 16);
    t2 = multiplyAdd(top, w, t2);
    u2 = multiplyAdd(bottom, w, u2);
    w = v128.load64_splat(b, 24);
    t3 = multiplyAdd(top, w, t3);
    u3 = multiplyAdd(bottom, w, u3);
    a += 32;
    b += 32;
  } while (a !== end);
  const factor = f64x2.splat(alpha);
  addColumn(c, factor, t0, u0);
  addColumn(at(c, ldc), factor, t1, u1);
  addColumn(at(c, 2 * ldc), factor, t2, u2);
  addColumn(at(c, 3 * ldc), factor, t3, u3);
}

/** A tile that C's edge cuts short, or whose diagonal is that of a lower-triangular C. */
function partialTile(
  rows: i32,
  columns: i32,
  lower: bool,
  depth: i32,
  alpha: f64,
  a: usize,
  b: usize,
  c: usize,
  ldc: i32,
): void {
  for (let p: usize = 0; p < 128; p += 16) v128.store(EDGE + p, f64x2.splat(0));
  tile(depth, alpha, a, b, EDGE, 4);
  for (let j = 0; j < columns; j++) {
    for (let i = lower ? j : 0; i < rows; i++) {
      const target = entry(c, ldc, i, j);
      store<f64>(target, load<f64>(target) + load<f64>(entry(EDGE, 4, i, j)));
    }
  }
}

/** One panel of B against the packed rows of A, from the row `diagonal` down if that is not negative. */
function strip(rows: i32, columns: i32, diagonal: i32, depth: i32, alpha: f64, b: usize, c: usize, ldc: i32): void {
  for (let i = max(diagonal, 0); i < rows; i += 4) {
    const a = at(PACKED_A, i * depth);
    if (i + 4 <= rows && columns === 4 && i !== diagonal) tile(depth, alpha, a, b, at(c, i), ldc);
    else partialTile(min(4, rows - i), columns, i === diagonal, depth, alpha, a, b, at(c, i), ldc);
  }
}

/**
 * C = alpha op(A) diag(weights) op(B) + beta C, with C m × n and k the inner size. `weights` may be 0 for none.
 * With `lower`, the entries above C's diagonal are neither read nor written.
 */
export function product(
  lower: bool,
  transA: bool,
  transB: bool,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  weights: usize,
  b: usize,
  ldb: i32,
  beta: f64,
  c: usize,
  ldc: i32,
): void {
  if (beta !== 1) for (let j = 0; j < n; j++) scale(lower ? m - j : m, beta, entry(c, ldc, lower ? j : 0, j));
  const rowStep = transA ? lda : 1;
  const depthStepA = transA ? 1 : lda;
  const columnStep = transB ? 1 : ldb;
  const depthStepB = transB ? ldb : 1;
  for (let j0 = 0; j0 < n; j0 += BLOCK_COLUMNS) {
    const columns = min(BLOCK_COLUMNS, n - j0);
    for (let p = 0; p < k; p += BLOCK_DEPTH) {
      const depth = min(BLOCK_DEPTH, k - p);
      pack(
        columns,
        depth,
        at(b, j0 * columnStep + p * depthStepB),
        columnStep,
        depthStepB,
        weights ? at(weights, p) : 0,
        PACKED_B,
      );
      for (let i = lower ? j0 : 0; i < m; i += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i);
        spend(rows * columns, 2 * depth);
        pack(rows, depth, at(a, i * rowStep + p * depthStepA), rowStep, depthStepA, 0, PACKED_A);
        for (let j = 0; j < columns; j += 4) {
          strip(
            rows,
            min(4, columns - j),
            lower ? j0 + j - i : -1,
            depth,
            alpha,
            at(PACKED_B, j * depth),
            entry(c, ldc, i, j0 + j),
            ldc,
          );
        }
      }
    }
  }
}

/** C = alpha op(A) op(B) + beta C, with C m × n and k the inner size. */
export function gemm(
  transA: bool,
  transB: bool,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  beta: f64,
  c: usize,
  ldc: i32,
): void {
  product(false, transA, transB, m, n, k, alpha, a, lda, 0, b, ldb, beta, c, ldc);
}

/** As `gemm`, on and below C's diagonal only. */
export function gemmLower(
  transA: bool,
  transB: bool,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  beta: f64,
  c: usize,
  ldc: i32,
): void {
  product(true, transA, transB, m, n, k, alpha, a, lda, 0, b, ldb, beta, c, ldc);
}
