// The numeric factorisation K + diag(shift) = L D Lᵀ.
import { effort, spend } from '../effort';
import { factorPanel } from './panel';
import { failed, replaced, setPivotRule, takePivot } from './pivot';
import { CHUNK, destinations, firstColumn, header, order, rowStarts, rows, starts, targets } from './plan';
import { applyUpdates, schedule } from './updates';
import { factor, magnitudes, pendingHeads, shift, values } from './workspace';

function placeEntries(begin: i32, end: i32): void {
  const L = factor;
  const places = destinations;
  const source = values;
  for (let p = begin; p < end; p++) L[places[p]] = source[p];
}

function shiftDiagonal(begin: i32, end: i32): void {
  for (let k = begin; k < end; k++) {
    const j = order[k];
    const diagonal = values[starts[j]] + shift[j];
    factor[destinations[starts[j]]] = diagonal;
    magnitudes[k] = abs(diagonal);
  }
}

/** Eliminates scalar columns, right-looking. Their values and rows share one numbering. Returns the next target. */
function eliminateScalars(begin: i32, end: i32, firstTarget: i32): i32 {
  const L = factor;
  const places = targets;
  const sums = magnitudes;
  let t = firstTarget;
  for (let k = begin; k < end; k++) {
    const diagonal = rowStarts[k];
    const inverse = takePivot(k, L[diagonal], sums[k]);
    for (let b = diagonal + 1, last = rowStarts[k + 1]; b < last; b++) {
      const entry = L[b];
      const scaled = entry * inverse;
      L[b] = scaled;
      sums[rows[b]] += abs(entry * scaled);
      for (let a = diagonal + 1; a <= b; a++, t++) L[places[t]] -= L[a] * entry;
    }
  }
  return t;
}

const UNFINISHED = -2;

/** The next supernode. */
let next = 0;

/** Starts a factorisation, and eliminates the scalar columns. */
export function sparseBegin(threshold: f64, relativeThreshold: f64, replacement: f64, relativeReplacement: f64): void {
  const size = header.size;
  const entries = header.entries;
  const scalars = header.scalars;
  setPivotRule(threshold, relativeThreshold, replacement, relativeReplacement);
  factor.clear(header.valueCount as i32);
  for (let p = 0; p < entries; p += CHUNK) placeEntries(p, min(p + CHUNK, entries));
  for (let k = 0; k < size; k += CHUNK) shiftDiagonal(k, min(k + CHUNK, size));
  for (let k = 0, t = 0; k < scalars; k += CHUNK) {
    spend(min(CHUNK, scalars - k), 200);
    t = eliminateScalars(k, min(k + CHUNK, scalars), t);
  }
  pendingHeads.from(scalars).fill(-1, header.supernodes - scalars);
  next = scalars;
}

/** Goes on for about `flops`. Returns as `sparseFactor` does, or UNFINISHED. */
export function sparseContinue(flops: f64): i32 {
  for (const end = effort + flops; next < header.supernodes && !failed; next++) {
    if (effort > end) return UNFINISHED;
    applyUpdates(next);
    factorPanel(next);
    schedule(next, rowStarts[next] + firstColumn[next + 1] - firstColumn[next]);
  }
  return failed ? -1 : replaced;
}

/** Returns the number of pivots replaced, or -1 if the factor is not finite. */
export function sparseFactor(threshold: f64, relativeThreshold: f64, replacement: f64, relativeReplacement: f64): i32 {
  sparseBegin(threshold, relativeThreshold, replacement, relativeReplacement);
  return sparseContinue(Infinity);
}
