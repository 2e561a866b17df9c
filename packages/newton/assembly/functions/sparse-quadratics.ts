// Quadratics with sparse or low-rank data. Each square's residual is summed before it is squared, so a large offset cancels first.
import { createMatrix, Doubles, doubles, Ints, ints, Matrix, NO_DOUBLES, NO_INTS, record } from '../shared';
import { gradients, Member, scaleOf } from './members';

/** A square of at most this many variables joins Q in the Hessian. A longer one gets a row of the Newton system, which keeps that sparse. */
const SHORT_SQUARE = 12;

/** src/functions/sparse-quadratics.ts reads the first five fields. */
@unmanaged
class Batch {
  entryCount: i32;
  rows: Ints = NO_INTS;
  columns: Ints = NO_INTS;
  values: Doubles = NO_DOUBLES;
  long: Matrix = changetype<Matrix>(0);
  /** The last two without their weights. */
  plainValues: Doubles = NO_DOUBLES;
  plainLong: Doubles = NO_DOUBLES;
  rowSlots: Ints = NO_INTS;
  columnSlots: Ints = NO_INTS;
  /** All the squares, with slots for rows, and their offsets. */
  squares: Matrix = changetype<Matrix>(0);
  offsets: Doubles = NO_DOUBLES;
  count: i32;
  parts: Ints = NO_INTS;
  constants: Doubles = NO_DOUBLES;
  /** By slot: the linear coefficients, and scratch. */
  a: Doubles = NO_DOUBLES;
  products: Doubles = NO_DOUBLES;

  part(m: i32): Part {
    return changetype<Part>(this.parts.from(5 * m));
  }

  addEntry(rowSlot: i32, columnSlot: i32, value: f64): void {
    const e = this.entryCount++;
    this.rowSlots[e] = rowSlot;
    this.columnSlots[e] = columnSlot;
    this.rows[e] = gradients.indices[rowSlot];
    this.columns[e] = gradients.indices[columnSlot];
    this.plainValues[e] = value * scaleOf(rowSlot) * scaleOf(columnSlot);
  }
}

/** Where one member's data start. Its entries are those of Q, up to `endOfQ`, and then those of its short squares. */
@unmanaged
class Part {
  j: i32;
  entry: i32;
  endOfQ: i32;
  square: i32;
  long: i32;
}

function allocate(count: i32, members: Ints): Batch {
  let entries = 0;
  let squareCount = 0;
  let stored = 0;
  let longCount = 0;
  let longStored = 0;
  for (let m = 0; m < count; m++) {
    const member = changetype<Member>(members[m]);
    const Q = member.Q;
    const squares = member.squares;
    if (Q) entries += Q.count;
    if (!squares) continue;
    squareCount += squares.columns;
    stored += squares.count;
    for (let r = 0; r < squares.columns; r++) {
      const length = squares.starts[r + 1] - squares.starts[r];
      if (length <= SHORT_SQUARE) entries += (length * (length + 1)) >> 1;
      else {
        longCount++;
        longStored += length;
      }
    }
  }
  const batch = record<Batch>(true);
  batch.rows = ints(entries, true);
  batch.columns = ints(entries, true);
  batch.rowSlots = ints(entries, true);
  batch.columnSlots = ints(entries, true);
  batch.values = doubles(entries, true);
  batch.plainValues = doubles(entries, true);
  batch.long = createMatrix(gradients.rows, longCount, longStored, true);
  batch.plainLong = doubles(longStored, true);
  batch.squares = createMatrix(gradients.count, squareCount, stored, true);
  batch.offsets = doubles(squareCount, true);
  batch.count = count;
  batch.parts = ints(5 * (count + 1), true);
  batch.a = doubles(gradients.count, true);
  batch.products = doubles(gradients.count, true);
  return batch;
}

function addSquares(batch: Batch, given: Matrix, offset: Doubles, base: i32, next: Part): void {
  const all = batch.squares;
  const long = batch.long;
  for (let r = 0; r < given.columns; r++) {
    const end = given.starts[r + 1];
    const isLong = end - given.starts[r] > SHORT_SQUARE;
    let q = all.starts[next.square];
    let t = long.starts[next.long];
    for (let p = given.starts[r]; p < end; p++, q++) {
      const slot = base + given.indices[p];
      all.indices[q] = slot;
      all.values[q] = given.values[p] * scaleOf(slot);
      if (isLong) {
        long.indices[t] = gradients.indices[slot];
        batch.plainLong[t++] = all.values[q];
      } else
        for (let k = p; k < end; k++) batch.addEntry(base + given.indices[k], slot, given.values[k] * given.values[p]);
    }
    if (offset !== NO_DOUBLES) batch.offsets[next.square] = offset[r];
    all.starts[++next.square] = q;
    if (isLong) long.starts[++next.long] = t;
  }
}

/** Fills a `known` batch again, or else a new one. `members` lists addresses, and `constants` is a lasting array with each member's b. */
export function loadSparse(known: Batch | null, count: i32, members: Ints, constants: Doubles): Batch {
  const batch = known ? known : allocate(count, members);
  if (!known) batch.constants = constants;
  batch.entryCount = 0;
  for (let m = 0; m < count; m++) {
    const member = changetype<Member>(members[m]);
    const base = gradients.starts[member.j];
    for (let p = base; p < gradients.starts[member.j + 1]; p++) batch.a[p] = member.a[p - base] * scaleOf(p);
    const Q = member.Q;
    const squares = member.squares;
    if (Q) {
      for (let column = 0, p = 0; column < Q.columns; column++)
        for (; p < Q.starts[column + 1]; p++) batch.addEntry(base + Q.indices[p], base + column, Q.values[p]);
    }
    const part = batch.part(m);
    const next = batch.part(m + 1);
    part.j = member.j;
    part.endOfQ = batch.entryCount;
    next.square = part.square;
    next.long = part.long;
    if (squares) addSquares(batch, squares, member.offset, base, next);
    next.entry = batch.entryCount;
  }
  return batch;
}

/** Writes member m's (Q + CCᵀ)x to its slots of `products`, and returns xᵀ of that. With `shifted` set, both include the offsets. */
function multiply(batch: Batch, m: i32, x: Doubles, shifted: bool): f64 {
  const part = batch.part(m);
  const products = batch.products;
  const variables = gradients.indices;
  const start = gradients.starts[part.j];
  const end = gradients.starts[part.j + 1];
  for (let p = start; p < end; p++) products[p] = 0;
  const q = batch.plainValues;
  const rows = batch.rows;
  const columns = batch.columns;
  const rowSlots = batch.rowSlots;
  const columnSlots = batch.columnSlots;
  for (let e = part.entry, last = part.endOfQ; e < last; ) {
    const slot = columnSlots[e];
    const own = x[columns[e]];
    let sum: f64 = 0;
    if (rowSlots[e] === slot) sum = q[e++] * own;
    for (; e < last && columnSlots[e] === slot; e++) {
      products[rowSlots[e]] += q[e] * own;
      sum += q[e] * x[rows[e]];
    }
    products[slot] += sum;
  }
  let form: f64 = 0;
  if (part.endOfQ > part.entry) for (let p = start; p < end; p++) form += products[p] * x[variables[p]];

  const starts = batch.squares.starts;
  const slots = batch.squares.indices;
  const c = batch.squares.values;
  for (let r = part.square, last = batch.part(m + 1).square; r < last; r++) {
    let residual = shifted ? batch.offsets[r] : 0;
    for (let p = starts[r]; p < starts[r + 1]; p++) residual += c[p] * x[variables[slots[p]]];
    for (let p = starts[r]; p < starts[r + 1]; p++) products[slots[p]] += c[p] * residual;
    form += residual * residual;
  }
  return form;
}

export function evaluateSparse(batch: Batch, x: Doubles, values: Doubles, withGradients: bool): void {
  const a = batch.a;
  const products = batch.products;
  const variables = gradients.indices;
  const out = gradients.values;
  for (let m = 0; m < batch.count; m++) {
    const j = batch.part(m).j;
    let value = multiply(batch, m, x, true) / 2;
    for (let p = gradients.starts[j], end = gradients.starts[j + 1]; p < end; p++) {
      value += a[p] * x[variables[p]];
      if (withGradients) out[p] = products[p] + a[p];
    }
    values[j] = value + batch.constants[m];
  }
}

export function weighSparse(batch: Batch, w: Doubles): void {
  const long = batch.long;
  for (let m = 0; m < batch.count; m++) {
    const part = batch.part(m);
    const next = batch.part(m + 1);
    const weight = w[part.j];
    const root = sqrt(max(0, weight));
    for (let e = part.entry; e < next.entry; e++) batch.values[e] = weight * batch.plainValues[e];
    for (let p = long.starts[part.long]; p < long.starts[next.long]; p++) long.values[p] = root * batch.plainLong[p];
  }
}

export function bendSparse(batch: Batch, v: Doubles, w: Doubles, forms: Doubles, out: Doubles): void {
  for (let m = 0; m < batch.count; m++) {
    const j = batch.part(m).j;
    forms[j] = multiply(batch, m, v, false);
    for (let p = gradients.starts[j]; p < gradients.starts[j + 1]; p++)
      out[gradients.indices[p]] += w[j] * batch.products[p];
  }
}
