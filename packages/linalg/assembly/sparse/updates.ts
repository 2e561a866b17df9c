// Left-looking updates: a target supernode subtracts L D Lᵀ over each earlier supernode, or source, with rows in it.
// Wide sources are dense products already. Thin ones are gathered into batches that are, where that pays.
import { spend } from '../effort';
import { product } from '../gemm';
import { Doubles, Ints, NO_DOUBLES } from './arrays';
import { firstColumn, owners, rowStarts, rows, valueStarts } from './plan';
import {
  alikeBatch,
  BATCH,
  cursors,
  factor,
  pendingHeads,
  pendingNext,
  pivots,
  positions,
  relative,
  spreadBatch,
  update,
} from './workspace';

/** Sources narrower than this are thin. */
const THIN = 12;
/** Fewer columns than this, or a smaller area, do not repay the set-up of a dense product. */
const PRODUCT_DEPTH = 4;
const PRODUCT_AREA = 64;
/** A thin source is spread over all the target's rows if it touches this share of its entries. */
const SPREAD_SHARE = 0.25;

let target = NO_DOUBLES;
let targetHeight = 0;
let targetWidth = 0;
let spreadCount = 0;

function widthOf(s: i32): i32 {
  return firstColumn[s + 1] - firstColumn[s];
}

function heightOf(s: i32): i32 {
  return rowStarts[s + 1] - rowStarts[s];
}

/** The source's values from its first unused row. */
function unusedValues(s: i32): Doubles {
  return factor.from(valueStarts[s] + cursors[s] - rowStarts[s]);
}

/** Lists a source with the owner of its row at `cursor`, if it has such a row. */
export function schedule(s: i32, cursor: i32): void {
  if (cursor === rowStarts[s + 1]) return;
  const owner = owners[rows[cursor]];
  cursors[s] = cursor;
  pendingNext[s] = pendingHeads[owner];
  pendingHeads[owner] = s;
}

// Below, an update has `tall` rows, at the positions `relative`, and the first `wide` of them are the target's columns.

function subtractOne(tall: i32, wide: i32, a: Doubles, pivot: f64): void {
  const places = relative;
  for (let j = 0; j < wide; j++) {
    const column = target.from(places[j] * targetHeight);
    const u = a[j] * pivot;
    for (let i = j; i < tall; i++) column[places[i]] -= a[i] * u;
  }
}

function subtractTwo(tall: i32, wide: i32, a: Doubles, b: Doubles, weights: Doubles): void {
  const places = relative;
  for (let j = 0; j < wide; j++) {
    const column = target.from(places[j] * targetHeight);
    const u = a[j] * weights[0];
    const v = b[j] * weights[1];
    for (let i = j; i < tall; i++) column[places[i]] -= a[i] * u + b[i] * v;
  }
}

function scatterUpdate(tall: i32, wide: i32): void {
  const places = relative;
  for (let j = 0; j < wide; j++) {
    const column = target.from(places[j] * targetHeight);
    const source = update.from(j * tall);
    for (let i = j; i < tall; i++) column[places[i]] += source[i];
  }
}

/** out = keep · out − A diag(weights) Aᵀ, in the first `wide` columns and from the diagonal down. */
function downdate(
  tall: i32,
  wide: i32,
  depth: i32,
  a: Doubles,
  lda: i32,
  weights: Doubles,
  keep: f64,
  out: usize,
  ldo: i32,
): void {
  product(true, false, true, tall, wide, depth, -1, a.at(0), lda, weights.at(0), a.at(0), lda, keep, out, ldo);
}

function isZero(rowCount: i32, depth: i32, a: Doubles, lda: i32): bool {
  for (let k = 0; k < depth; k++) for (let i = 0; i < rowCount; i++) if (a[k * lda + i] !== 0) return false;
  return true;
}

function subtract(tall: i32, wide: i32, depth: i32, a: Doubles, lda: i32, weights: Doubles): void {
  // A Schur complement is laid out dense, and its first values are often diagonal.
  if (wide >= THIN && isZero(wide, depth, a, lda)) return;
  if (depth < PRODUCT_DEPTH || wide < 3 || tall * wide < PRODUCT_AREA) {
    spend(tall * wide, 8 * depth);
    let k = 0;
    for (; k + 1 < depth; k += 2) subtractTwo(tall, wide, a.from(k * lda), a.from((k + 1) * lda), weights.from(k));
    if (k < depth) subtractOne(tall, wide, a.from(k * lda), weights[k]);
  } else if (relative[tall - 1] - relative[0] === tall - 1) {
    downdate(tall, wide, depth, a, lda, weights, 1, target.at(relative[0] * (targetHeight + 1)), targetHeight);
  } else {
    downdate(tall, wide, depth, a, lda, weights, 0, update.at(0), tall);
    scatterUpdate(tall, wide);
  }
}

function flushSpread(): void {
  const weights = spreadBatch.from(BATCH * targetHeight);
  downdate(targetHeight, targetWidth, spreadCount, spreadBatch, targetHeight, weights, 1, target.at(0), targetHeight);
  spreadCount = 0;
}

function spread(s: i32, tall: i32): void {
  const places = relative;
  for (let k = 0; k < widthOf(s); k++) {
    const source = unusedValues(s).from(k * heightOf(s));
    const column = spreadBatch.from(spreadCount * targetHeight);
    column.clear(targetHeight);
    for (let i = 0; i < tall; i++) column[places[i]] = source[i];
    spreadBatch[BATCH * targetHeight + spreadCount] = pivots[firstColumn[s] + k];
    if (++spreadCount === BATCH) flushSpread();
  }
}

/** Whether s is a thin source whose unused rows are exactly those given. */
function isAlike(s: i32, wanted: Ints, tall: i32): bool {
  if (s < 0 || widthOf(s) >= THIN || rowStarts[s + 1] - cursors[s] !== tall) return false;
  const own = rows.from(cursors[s]);
  for (let i = 0; i < tall; i++) if (own[i] !== wanted[i]) return false;
  return true;
}

/** Applies `head` and the sources after it with the same rows as one batch. Returns the next source. */
function subtractAlike(head: i32, wanted: Ints, tall: i32, wide: i32): i32 {
  const weights = alikeBatch.from(BATCH * tall);
  let depth = 0;
  let s = head;
  do {
    for (let k = 0; k < widthOf(s); k++) {
      alikeBatch.from(depth * tall).copy(unusedValues(s).from(k * heightOf(s)), tall);
      weights[depth++] = pivots[firstColumn[s] + k];
    }
    const next = pendingNext[s];
    schedule(s, cursors[s] + wide);
    s = next;
  } while (isAlike(s, wanted, tall) && depth + widthOf(s) <= BATCH);
  subtract(tall, wide, depth, alikeBatch, tall, weights);
  return s;
}

/** Applies at least the source s, and returns the next one. */
function applySource(s: i32): i32 {
  const own = rows.from(cursors[s]);
  const tall = rowStarts[s + 1] - cursors[s];
  const next = pendingNext[s];
  let wide = 0;
  for (let i = 0; i < tall; i++) {
    const place = positions[own[i]];
    relative[i] = place;
    wide += (place < targetWidth) as i32;
  }
  const mayBatch = widthOf(s) < THIN && wide >= 3 && tall * wide >= PRODUCT_AREA;
  if (mayBatch && isAlike(next, own, tall)) return subtractAlike(s, own, tall, wide);
  if (mayBatch && ((tall * wide) as f64) >= SPREAD_SHARE * ((targetHeight * targetWidth) as f64)) spread(s, tall);
  else subtract(tall, wide, widthOf(s), unusedValues(s), heightOf(s), pivots.from(firstColumn[s]));
  schedule(s, cursors[s] + wide);
  return next;
}

export function applyUpdates(t: i32): void {
  let s = pendingHeads[t];
  if (s < 0) return;
  const own = rows.from(rowStarts[t]);
  target = factor.from(valueStarts[t]);
  targetHeight = heightOf(t);
  targetWidth = widthOf(t);
  for (let i = 0; i < targetHeight; i++) positions[own[i]] = i;
  while (s >= 0) s = applySource(s);
  if (spreadCount > 0) flushSpread();
}
