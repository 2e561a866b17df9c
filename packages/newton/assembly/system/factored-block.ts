// Rows R J dx − w = R s − R⁻ᵀr, with dz = Rᵀw. In these coordinates W is the identity, so its conditioning is never squared.
import { Doubles, Ints, Matrix, NO_INTS, record } from '../shared';
import { addEntry, addUnknowns, count, fillDiagonal, positions, UNIT_ROW, values } from './layout';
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
}

/** Adds an unknown for each of a group's rows, and a full column of a cone's rows for each run. */
export function planFactored(J: Matrix, firstCone: i32, copies: i32, d: i32, offset: i32): FactoredBlock {
  const block = record<FactoredBlock>(true);
  block.firstUnknown = addUnknowns(copies * d, UNIT_ROW);
  block.firstEntry = count;
  block.firstCone = firstCone;
  block.copies = copies;
  block.dimension = d;
  block.offset = offset;
  block.indices = J.indices;
  for (let k = 0, first = block.firstUnknown; k < copies; k++, first += d) {
    for (let r = runStarts[firstCone + k]; r < runStarts[firstCone + k + 1]; r++)
      for (let i = 0; i < d; i++) addEntry(first + i, run(r).column);
  }
  return block;
}

/** `entries` are J's values. */
export function placeFactored(block: FactoredBlock, factors: Doubles, entries: Doubles): void {
  const d = block.dimension;
  const indices = block.indices;
  const starts = runStarts.from(block.firstCone);
  for (let k = 0, e = block.firstEntry; k < block.copies; k++) {
    const R = factors.from(k * d * (d - 1) - block.offset);
    for (let r = starts[k], last = starts[k + 1]; r < last; r++, e += d) {
      // A run's d entries are neighbours in their column.
      const out = values.from(positions[e]);
      let p = run(r).start;
      for (let i = 0, q = indices[p]; i < d; i++, q += d) out[i] = R[q] * entries[p];
      for (p++; p < run(r).end; p++) for (let i = 0, q = indices[p]; i < d; i++, q += d) out[i] += R[q] * entries[p];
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
