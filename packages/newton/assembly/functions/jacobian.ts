// J = G + H·gradientsᵀ, on a fixed pattern.
import {
  createMatrix,
  Doubles,
  doubles,
  Ints,
  ints,
  Matrix,
  mark,
  NO_DOUBLES,
  NO_INTS,
  record,
  release,
  transpose,
  transposeInto,
} from '../shared';
import { gradients } from './members';

/** How many flops of the dense product cost as much as one of the sparse. */
const DENSE_ADVANTAGE: f64 = 10;

/** src/functions/jacobian.ts reads the first six fields. */
@unmanaged
class Jacobian {
  J: Matrix = changetype<Matrix>(0);
  /** For one matrix product over the rows and columns that the functions touch: their counts, the two factors, and the result. */
  height: i32;
  width: i32;
  weights: Doubles = NO_DOUBLES;
  slopes: Doubles = NO_DOUBLES;
  product: Doubles = NO_DOUBLES;
  rows: Ints = NO_INTS;
  /** Each row's position among those rows, and each variable's among those columns, or −1. */
  localRow: Ints = NO_INTS;
  local: Ints = NO_INTS;
  /** Or else, for each variable, the functions that use it. The values are slots. */
  users: Matrix = changetype<Matrix>(0);
  G: Matrix = changetype<Matrix>(0);
  H: Matrix = changetype<Matrix>(0);
  work: Doubles = NO_DOUBLES;
}

/** Replaces marks by positions, and the rest by −1. Returns the count. */
function enumerate(marks: Ints, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) marks[i] = marks[i] ? count++ : -1;
  return count;
}

export function planJacobian(G: Matrix, H: Matrix): Jacobian {
  const marked = mark();
  const own = record<Jacobian>(true);
  own.G = G;
  own.H = H;
  own.work = doubles(G.rows, true);
  own.local = ints(G.columns, true);
  const localRow = ints(G.rows, true);
  own.localRow = localRow;
  let sparseCost: f64 = 0;
  for (let j = 0; j < H.columns; j++) {
    if (H.isEmpty(j)) continue;
    for (let p = H.starts[j]; p < H.starts[j + 1]; p++) localRow[H.indices[p]] = 1;
    for (let p = gradients.starts[j]; p < gradients.starts[j + 1]; p++) own.local[gradients.indices[p]] = 1;
    sparseCost += ((H.starts[j + 1] - H.starts[j]) as f64) * ((gradients.starts[j + 1] - gradients.starts[j]) as f64);
  }
  const m = enumerate(localRow, G.rows);
  const n = enumerate(own.local, G.columns);
  if (DENSE_ADVANTAGE * sparseCost > (m as f64) * (n as f64) * (H.columns as f64)) {
    own.height = m;
    own.width = n;
    own.rows = ints(m, true);
    own.weights = doubles(m * H.columns, true);
    const full = n === G.columns && gradients.count === n * H.columns;
    own.slopes = full ? gradients.values : doubles(n * H.columns, true);
    own.product = doubles(m * n, true);
    for (let i = 0; i < G.rows; i++) if (localRow[i] >= 0) own.rows[localRow[i]] = i;
  } else {
    for (let p = 0; p < gradients.count; p++) gradients.values[p] = p;
    own.users = transpose(gradients, true);
    gradients.values.clear(gradients.count);
  }
  own.J = createMatrix(G.rows, G.columns, widen(own, null), true);
  widen(own, own.J);
  transposeInto(transpose(own.J), own.J);
  release(marked);
  return own;
}

/** Adds to column j the `rows` that it lacks, and returns the new count. */
function addRows(J: Matrix | null, count: i32, j: i32, rows: Ints, length: i32, seenIn: Ints): i32 {
  for (let p = 0; p < length; p++) {
    if (seenIn[rows[p]] === j) continue;
    seenIn[rows[p]] = j;
    if (J) J.indices[count] = rows[p];
    count++;
  }
  return count;
}

/** Counts J's entries, and writes its pattern, unsorted, if it is given. */
function widen(own: Jacobian, J: Matrix | null): i32 {
  const G = own.G;
  const H = own.H;
  const seenIn = ints(G.rows).fill(-1, G.rows);
  let count = 0;
  for (let j = 0; j < G.columns; j++) {
    count = addRows(J, count, j, G.indices.from(G.starts[j]), G.starts[j + 1] - G.starts[j], seenIn);
    if (own.height === 0) {
      for (let q = own.users.starts[j]; q < own.users.starts[j + 1]; q++) {
        const f = own.users.indices[q];
        count = addRows(J, count, j, H.indices.from(H.starts[f]), H.starts[f + 1] - H.starts[f], seenIn);
      }
    } else if (own.local[j] >= 0) count = addRows(J, count, j, own.rows, own.height, seenIn);
    if (J) J.starts[j + 1] = count;
  }
  return count;
}

/** Before the dense product. */
export function gatherSlopes(own: Jacobian): void {
  const H = own.H;
  for (let f = 0, p = 0; f < H.columns; f++)
    for (const end = H.starts[f + 1]; p < end; p++)
      own.weights[f * own.height + own.localRow[H.indices[p]]] = H.values[p];
  for (let f = 0; own.slopes !== gradients.values && f < gradients.columns; f++) {
    for (let p = gradients.starts[f]; p < gradients.starts[f + 1]; p++) {
      const column = own.local[gradients.indices[p]];
      if (column >= 0) own.slopes[f * own.width + column] = gradients.values[p];
    }
  }
}

export function updateJacobian(own: Jacobian): void {
  const J = own.J;
  const G = own.G;
  const H = own.H;
  const work = own.work;
  for (let j = 0; j < J.columns; j++) {
    if (own.height === 0) {
      for (let q = own.users.starts[j]; q < own.users.starts[j + 1]; q++) {
        const f = own.users.indices[q];
        const slope = gradients.values[own.users.values[q] as i32];
        for (let p = H.starts[f], end = H.starts[f + 1]; p < end; p++) work[H.indices[p]] += slope * H.values[p];
      }
    } else if (own.local[j] >= 0)
      for (let i = 0; i < own.height; i++) work[own.rows[i]] = own.product[own.local[j] * own.height + i];
    for (let p = G.starts[j]; p < G.starts[j + 1]; p++) work[G.indices[p]] += G.values[p];
    for (let p = J.starts[j]; p < J.starts[j + 1]; p++) {
      J.values[p] = work[J.indices[p]];
      work[J.indices[p]] = 0;
    }
  }
}
