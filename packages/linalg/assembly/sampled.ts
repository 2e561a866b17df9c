import { spend } from './effort';
import { at, entry, laneSum, multiplyAdd } from './memory';

// Products in which a factor is sparse (compressed columns), or of which only some entries are wanted.

/** Columns are often too short to report their work one by one. */
const SPENT_TOGETHER = 32;

function index(list: usize, p: i32): i32 {
  return load<i32>(list + ((<usize>p) << 2));
}

function compressedColumn(m: i32, a: usize, p: i32, end: i32, indices: usize, values: usize, y: usize): void {
  let i = 0;
  for (; i + 8 <= m; i += 8) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let q = p; q < end; q++) {
      const w = v128.load64_splat(at(values, q));
      const source = entry(a, m, i, index(indices, q));
      s0 = multiplyAdd(w, v128.load(source), s0);
      s1 = multiplyAdd(w, v128.load(source, 16), s1);
      s2 = multiplyAdd(w, v128.load(source, 32), s2);
      s3 = multiplyAdd(w, v128.load(source, 48), s3);
    }
    v128.store(at(y, i), s0);
    v128.store(at(y, i), s1, 16);
    v128.store(at(y, i), s2, 32);
    v128.store(at(y, i), s3, 48);
  }
  for (; i < m; i++) {
    let sum = 0.0;
    for (let q = p; q < end; q++) sum += load<f64>(at(values, q)) * load<f64>(entry(a, m, i, index(indices, q)));
    store<f64>(at(y, i), sum);
  }
}

/** C = A S, for a dense A of m rows and a sparse S of n columns. */
export function compressedProduct(
  m: i32,
  n: i32,
  a: usize,
  starts: usize,
  indices: usize,
  values: usize,
  c: usize,
): void {
  for (let j = 0; j < n; j++) {
    if (j % SPENT_TOGETHER === 0) spend(m, 2 * (index(starts, min(n, j + SPENT_TOGETHER)) - index(starts, j)));
    compressedColumn(m, a, index(starts, j), index(starts, j + 1), indices, values, entry(c, m, 0, j));
  }
}

/** y = Sᵀx, for a sparse S of n columns. */
export function compressedDots(n: i32, starts: usize, indices: usize, values: usize, x: usize, y: usize): void {
  let p = index(starts, 0);
  spend(index(starts, n) - p, 8);
  for (let j = 0; j < n; j++) {
    const end = index(starts, j + 1);
    let even = 0.0;
    let odd = 0.0;
    for (; p + 2 <= end; p += 2) {
      even += load<f64>(at(values, p)) * load<f64>(at(x, index(indices, p)));
      odd += load<f64>(at(values, p), 8) * load<f64>(at(x, index(indices, p + 1)));
    }
    if (p < end) even += load<f64>(at(values, p)) * load<f64>(at(x, index(indices, p++)));
    store<f64>(at(y, j), even + odd);
  }
}

/** out[e·step] = (A + Aᵀ)[rows[e], columns[e]] for A of side n. */
export function sampleSum(n: i32, a: usize, count: i32, rows: usize, columns: usize, out: usize, step: i32): void {
  for (let e = 0; e < count; e++) {
    const i = index(rows, e);
    const j = index(columns, e);
    store<f64>(at(out, e * step), load<f64>(entry(a, n, i, j)) + load<f64>(entry(a, n, j, i)));
  }
}

/** As `sampleSum` for A = PQᵀ, where P and Q are n × rank with rank ≥ 1. `work` holds 2·n·rank entries. */
export function sampleProduct(
  n: i32,
  rank: i32,
  p: usize,
  q: usize,
  work: usize,
  count: i32,
  rows: usize,
  columns: usize,
  out: usize,
  step: i32,
): void {
  // Row i of the work space is the pairs (P[i, t], Q[i, t]), so one product with a swapped pair gives both terms.
  const width = 2 * rank;
  spend(count + n, 8 * rank);
  for (let t = 0; t < rank; t++) {
    for (let i = 0; i < n; i++) {
      v128.store(entry(work, width, 2 * t, i), f64x2(load<f64>(entry(p, n, i, t)), load<f64>(entry(q, n, i, t))));
    }
  }
  for (let e = 0; e < count; e++) {
    let x = at(work, width * index(rows, e));
    let y = at(work, width * index(columns, e));
    let sum = f64x2.splat(0);
    const end = at(x, width);
    do {
      const pair = v128.load(y);
      sum = multiplyAdd(v128.load(x), v128.shuffle<f64>(pair, pair, 1, 0), sum);
      x += 16;
      y += 16;
    } while (x !== end);
    store<f64>(at(out, e * step), laneSum(sum));
  }
}
