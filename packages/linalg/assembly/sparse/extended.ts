// The same factorisation in double-double arithmetic, column by column. It has twice the digits, and takes tens of times as long.
// A number is a pair of doubles, whose sum it is. The products are Dekker's, which need no fused multiply-add.
import { spend } from '../effort';
import { carveFrom, Doubles, doubles, Ints, ints, NO_DOUBLES, NO_INTS } from './arrays';
import { failed, replaced, setPivotRule, takePivot } from './pivot';
import { destinations, firstColumn, header, order, owners, rowStarts, rows, starts, valueStarts } from './plan';
import { extend, pivots, shift, values } from './workspace';

/** L in the layout of `factor`, with the pivots on its diagonal. */
let L = NO_DOUBLES;
let work = NO_DOUBLES;
let spare = NO_DOUBLES;
/** Per column: the list of the columns that update it next, and its own first unused row. */
let heads = NO_INTS;
let links = NO_INTS;
let cursors = NO_INTS;

/** Follows `sparseBind`, and makes the solves use these factors. src/sparse/plan.ts mirrors the length. */
export function sparseBindExtended(scratch: usize): void {
  extend();
  carveFrom(scratch);
  L = doubles(2 * (header.valueCount as i32));
  work = doubles(2 * header.size);
  spare = doubles(2);
  heads = ints(header.size);
  links = ints(header.size);
  cursors = ints(header.size);
}

function upperHalves(a: v128): v128 {
  const spread = f64x2.mul(f64x2.splat(134217729), a);
  return f64x2.sub(spread, f64x2.sub(spread, a));
}

/** out −= a·b, and next −= a′·b for the number a′ that follows a. Each has one lane. */
function subtractProducts(out: Doubles, next: Doubles, a: Doubles, b: Doubles): void {
  const aHigh = v128.shuffle<f64>(a.pair(0), a.pair(2), 0, 2);
  const aLow = v128.shuffle<f64>(a.pair(0), a.pair(2), 1, 3);
  const outHigh = v128.shuffle<f64>(out.pair(0), next.pair(0), 0, 2);
  const outLow = v128.shuffle<f64>(out.pair(0), next.pair(0), 1, 3);
  const bHigh = f64x2.splat(b[0]);
  const a1 = upperHalves(aHigh);
  const b1 = upperHalves(bHigh);
  const a2 = f64x2.sub(aHigh, a1);
  const b2 = f64x2.sub(bHigh, b1);
  const product = f64x2.mul(aHigh, bHigh);
  let rest = f64x2.sub(f64x2.mul(a1, b1), product);
  rest = f64x2.add(rest, f64x2.mul(a1, b2));
  rest = f64x2.add(rest, f64x2.mul(a2, b1));
  rest = f64x2.add(rest, f64x2.mul(a2, b2));
  rest = f64x2.add(rest, f64x2.add(f64x2.mul(aHigh, f64x2.splat(b[1])), f64x2.mul(aLow, bHigh)));
  const sum = f64x2.sub(outHigh, product);
  const part = f64x2.sub(sum, outHigh);
  const lost = f64x2.sub(f64x2.sub(outHigh, f64x2.sub(sum, part)), f64x2.add(product, part));
  const tail = f64x2.add(lost, f64x2.sub(outLow, rest));
  const high = f64x2.add(sum, tail);
  const low = f64x2.sub(tail, f64x2.sub(high, sum));
  next.setPair(0, v128.shuffle<f64>(high, low, 1, 3));
  out.setPair(0, v128.shuffle<f64>(high, low, 0, 2));
}

/** out −= a·b. The other lane's result is overwritten. */
function subtractProduct(out: Doubles, a: Doubles, b: Doubles): void {
  subtractProducts(out, out, a, b);
}

/** out = a/b, where out may be a. */
function divide(out: Doubles, a: Doubles, b: Doubles): void {
  spare[0] = a[0] / b[0];
  spare[1] = 0;
  out.setPair(0, a.pair(0));
  subtractProduct(out, spare, b);
  out[1] = out[0] / b[0];
  out[0] = spare[0];
}

/** Column k from its diagonal down: its rows, their count, and its values. */
function rowsOf(k: i32): Ints {
  return rows.from(rowStarts[owners[k]] + k - firstColumn[owners[k]]);
}

function lengthOf(k: i32): i32 {
  const s = owners[k];
  return rowStarts[s + 1] - rowStarts[s] - (k - firstColumn[s]);
}

function columnOf(k: i32): Doubles {
  const s = owners[k];
  return L.from(2 * (valueStarts[s] + (k - firstColumn[s]) * (rowStarts[s + 1] - rowStarts[s] + 1)));
}

/** work −= scale · column k, from its row `first` on. */
function subtractColumn(k: i32, first: i32, scale: Doubles): void {
  const own = rowsOf(k);
  const column = columnOf(k);
  const end = lengthOf(k);
  spend(end - first, 50);
  for (let i = first; i < end; i += 2)
    subtractProducts(work.from(2 * own[i]), work.from(2 * own[min(i + 1, end - 1)]), column.from(2 * i), scale);
}

function enlist(k: i32, cursor: i32): void {
  if (cursor === lengthOf(k)) return;
  const row = rowsOf(k)[cursor];
  cursors[k] = cursor;
  links[k] = heads[row];
  heads[row] = k;
}

function eliminate(j: i32): void {
  const own = rowsOf(j);
  const column = columnOf(j);
  for (let i = 0; i < lengthOf(j); i++) work.setPair(2 * own[i], column.pair(2 * i));
  let terms = abs(column[0]);
  for (let k = heads[j]; k >= 0; ) {
    const next = links[k];
    const entry = columnOf(k).from(2 * cursors[k]);
    spare.clear(2);
    subtractProduct(spare, entry, columnOf(k));
    spare.setPair(0, f64x2.neg(spare.pair(0)));
    terms += abs(spare[0] * entry[0]);
    subtractColumn(k, cursors[k], spare);
    enlist(k, cursors[k] + 1);
    k = next;
  }
  takePivot(j, work[2 * j], terms);
  column[0] = pivots[j];
  column[1] = pivots[j] === work[2 * j] ? work[2 * j + 1] : 0;
  for (let i = 1; i < lengthOf(j); i++) divide(column.from(2 * i), work.from(2 * own[i]), column);
  enlist(j, 1);
}

/** As `sparseFactor`. */
export function sparseFactorExtended(relativeThreshold: f64, replacement: f64, relativeReplacement: f64): i32 {
  const size = header.size;
  setPivotRule(0, relativeThreshold, replacement, relativeReplacement);
  L.clear(2 * (header.valueCount as i32));
  for (let p = 0; p < header.entries; p++) L[2 * destinations[p]] = values[p];
  for (let j = 0; j < size; j++) {
    const diagonal = L.from(2 * destinations[starts[j]]);
    const sum = diagonal[0] + shift[j];
    const part = sum - diagonal[0];
    diagonal[1] = diagonal[0] - (sum - part) + (shift[j] - part);
    diagonal[0] = sum;
  }
  heads.fill(-1, size);
  for (let j = 0; j < size && !failed; j++) eliminate(j);
  return failed ? -1 : replaced;
}

export function solveExtended(b: Doubles, x: Doubles): void {
  const size = header.size;
  for (let k = 0; k < size; k++) work.setPair(2 * k, f64x2(b[order[k]], 0));
  for (let k = 0; k < size; k++) subtractColumn(k, 1, work.from(2 * k));
  for (let k = size - 1; k >= 0; k--) {
    const own = rowsOf(k);
    const column = columnOf(k);
    const unknown = work.from(2 * k);
    divide(unknown, unknown, column);
    for (let i = 1, end = lengthOf(k); i < end; i++)
      subtractProduct(unknown, column.from(2 * i), work.from(2 * own[i]));
  }
  for (let k = 0; k < size; k++) x[order[k]] = work[2 * k] + work[2 * k + 1];
}
