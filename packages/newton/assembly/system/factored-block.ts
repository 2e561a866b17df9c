// Rows R J dx − w = R s − R⁻ᵀr, with dz = Rᵀw. In these coordinates W is the identity, so its conditioning is never squared.
//
// R spreads a long row of J over all its cone's rows, as the data's rows would be in a lifted regression. Such a row a is set apart
// instead, with two more unknowns: v = a·dx, which R then spreads, and that equation's multiplier.
import { Doubles, Ints, ints, Matrix, NO_INTS, record } from '../shared';
import { addEntry, addUnknowns, count, fillDiagonal, positions, ROW, ROW_VALUE, UNIT_ROW, values } from './layout';
import { run, runStarts } from './runs';

/** src/system/root-block.ts reads the first two fields. */
@unmanaged
export class FactoredBlock {
  firstUnknown: i32;
  firstEntry: i32;
  firstCone: i32;
  copies: i32;
  dimension: i32;
  offset: i32;
  /** J's. */
  indices: Ints = NO_INTS;
  /** By row of J: its unknown v if it is set apart, and otherwise 0. */
  apart: Ints = NO_INTS;
}

/** Rows of `long` entries are set apart where that halves their cone's entries. */
function setApart(block: FactoredBlock, k: i32, long: i32): void {
  const d = block.dimension;
  const lengths = block.apart;
  const first = runStarts[block.firstCone + k];
  const last = runStarts[block.firstCone + k + 1];
  if (last - first < long) return;
  let total = 0;
  for (let r = first; r < last; r++)
    for (let p = run(r).start; p < run(r).end; p++, total++) lengths[block.indices[p]] += 1;
  for (let i = block.offset + k * d, end = i + d; i < end; i++) {
    lengths[i] = lengths[i] >= long && 2 * total <= d * (last - first) ? addUnknowns(1, ROW_VALUE) : 0;
    if (lengths[i] !== 0) addUnknowns(1, ROW);
  }
}

/** Adds an unknown for each of a group's rows, and a full column of a cone's rows for each run. */
export function planFactored(J: Matrix, firstCone: i32, copies: i32, d: i32, offset: i32, long: i32): FactoredBlock {
  const block = record<FactoredBlock>(true);
  block.firstUnknown = addUnknowns(copies * d, UNIT_ROW);
  block.firstEntry = count;
  block.firstCone = firstCone;
  block.copies = copies;
  block.dimension = d;
  block.offset = offset;
  block.indices = J.indices;
  block.apart = ints(copies * d, true).from(-offset);
  for (let k = 0, first = block.firstUnknown; k < copies; k++, first += d) {
    setApart(block, k, long);
    for (let r = runStarts[firstCone + k]; r < runStarts[firstCone + k + 1]; r++) {
      let spread = false;
      for (let p = run(r).start; p < run(r).end; p++) {
        const v = block.apart[J.indices[p]];
        if (v !== 0) addEntry(v + 1, run(r).column);
        else {
          for (let i = 0; !spread && i < d; i++) addEntry(first + i, run(r).column);
          spread = true;
        }
      }
    }
    for (let j = 0; j < d; j++) {
      const v = block.apart[offset + k * d + j];
      for (let i = 0; v !== 0 && i < d; i++) addEntry(v, first + i);
      if (v !== 0) addEntry(v + 1, v);
    }
  }
  return block;
}

/** `entries` are J's values. The order is that of `planFactored`. */
export function placeFactored(block: FactoredBlock, factors: Doubles, entries: Doubles): void {
  const d = block.dimension;
  const indices = block.indices;
  const apart = block.apart;
  const starts = runStarts.from(block.firstCone);
  const K = values;
  const places = positions;
  for (let k = 0, e = block.firstEntry; k < block.copies; k++) {
    const R = factors.from(k * d * (d - 1) - block.offset);
    for (let r = starts[k], last = starts[k + 1]; r < last; r++) {
      // A run's d entries are neighbours in their column.
      let out = -1;
      for (let p = run(r).start, end = run(r).end; p < end; p++) {
        const row = indices[p];
        const entry = entries[p];
        if (apart[row] !== 0) K[places[e++]] = entry;
        else if (out >= 0) for (let i = 0; i < d; i++) K[out + i] += R[row + i * d] * entry;
        else {
          out = places[e];
          e += d;
          for (let i = 0; i < d; i++) K[out + i] = R[row + i * d] * entry;
        }
      }
    }
    for (let row = block.offset + k * d, end = row + d; row < end; row++) {
      if (apart[row] === 0) continue;
      for (let i = 0; i < d; i++) K[places[e++]] = R[row + i * d];
      K[places[e++]] = -1;
    }
  }
  fillDiagonal(block.firstUnknown, block.copies * d, -1);
}

// Below, s, target and dz start at the group's offset.

export function loadFactored(block: FactoredBlock, R: Doubles, s: Doubles, target: Doubles, out: Doubles): void {
  const d = block.dimension;
  const own = out.from(block.firstUnknown);
  for (let o = 0, q = 0, end = block.copies * d; o < end; o += d) {
    for (let i = 0; i < d; i++) {
      let sum = -target[o + i];
      for (let j = 0; j < d; j++) sum += R[q++] * s[o + j];
      own[o + i] = sum;
    }
  }
}

export function recoverFactored(block: FactoredBlock, R: Doubles, solution: Doubles, dz: Doubles): void {
  const d = block.dimension;
  const own = solution.from(block.firstUnknown);
  for (let o = 0, end = block.copies * d; o < end; o += d) {
    for (let j = 0; j < d; j++) {
      let sum: f64 = 0;
      for (let i = 0, q = o * d + j; i < d; i++, q += d) sum += R[q] * own[o + i];
      dz[o + j] = sum;
    }
  }
}
