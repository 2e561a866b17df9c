// Rows J dx − W⁻¹dz = s − W⁻¹r. Each low-rank column of W⁻¹ gets an unknown of its own, so a large cone stays sparse.
// When W is diagonal, a row with a single entry, such as a bound, goes straight into that variable's diagonal.
import { Doubles, doubles, Ints, ints, Matrix, mark, NO_DOUBLES, NO_INTS, record, release } from '../shared';
import {
  addEntry,
  addUnknowns,
  COLUMN,
  count,
  diagonal,
  NEGATIVE_COLUMN,
  positions,
  ROW,
  size,
  values,
} from './layout';
import { run, runStarts } from './runs';

/** Rows are counted from the group's offset, and the vectors that the kernels are given start there. */
@unmanaged
export class LowRankBlock {
  rows: i32;
  copies: i32;
  /** The rows with an unknown. Their unknowns are consecutive. */
  kept: Ints = NO_INTS;
  keptCount: i32;
  firstUnknown: i32;
  firstEntry: i32;
  /** The places in J of the kept rows' entries, and of the single entries. */
  sources: Ints = NO_INTS;
  sourceCount: i32;
  singles: Ints = NO_INTS;
  singleRows: Ints = NO_INTS;
  singleColumns: Ints = NO_INTS;
  /** Each single entry, and that over its row's diagonal entry of W⁻¹. */
  singleEntries: Doubles = NO_DOUBLES;
  singleRatios: Doubles = NO_DOUBLES;
}

/** `signs` are those of W⁻¹'s `rank` columns. */
export function planLowRank(
  J: Matrix,
  firstCone: i32,
  copies: i32,
  dimension: i32,
  offset: i32,
  rank: i32,
  signs: Ints,
): LowRankBlock {
  const marked = mark();
  const block = record<LowRankBlock>(true);
  const rows = copies * dimension;
  const firstRun = runStarts[firstCone];
  const lastRun = runStarts[firstCone + copies];
  const unknownOf = ints(rows);
  for (let r = firstRun; r < lastRun; r++)
    for (let p = run(r).start; p < run(r).end; p++) unknownOf[J.indices[p] - offset] += 1;
  block.rows = rows;
  block.copies = copies;
  block.kept = ints(rows, true);
  block.firstUnknown = size;
  block.firstEntry = count;
  for (let i = 0; i < rows; i++) {
    if (unknownOf[i] === 1 && rank === 0) unknownOf[i] = -1;
    else {
      block.sourceCount += unknownOf[i];
      block.kept[block.keptCount++] = i;
      unknownOf[i] = addUnknowns(1, ROW);
    }
  }
  const singleCount = rows - block.keptCount;
  block.sources = ints(block.sourceCount, true);
  block.singles = ints(singleCount, true);
  block.singleRows = ints(singleCount, true);
  block.singleColumns = ints(singleCount, true);
  block.singleEntries = doubles(singleCount, true);
  block.singleRatios = doubles(singleCount, true);
  for (let r = firstRun, source = 0, single = 0; r < lastRun; r++) {
    for (let p = run(r).start; p < run(r).end; p++) {
      const i = J.indices[p] - offset;
      if (unknownOf[i] >= 0) {
        addEntry(unknownOf[i], run(r).column);
        block.sources[source++] = p;
      } else {
        block.singles[single] = p;
        block.singleRows[single] = i;
        block.singleColumns[single++] = run(r).column;
      }
    }
  }
  for (let c = 0; c < rank; c++) {
    const first = addUnknowns(copies, signs[c] > 0 ? COLUMN : NEGATIVE_COLUMN);
    for (let i = 0; i < rows; i++) addEntry(first + i / dimension, unknownOf[i]);
  }
  for (let q = 0; q < singleCount; q++) addEntry(block.singleColumns[q], block.singleColumns[q]);
  release(marked);
  return block;
}

/** Takes J's values. */
export function placeRows(block: LowRankBlock, entries: Doubles): void {
  const places = positions.from(block.firstEntry);
  for (let q = 0; q < block.sourceCount; q++) values[places[q]] = entries[block.sources[q]];
  for (let q = 0; q < block.rows - block.keptCount; q++) block.singleEntries[q] = entries[block.singles[q]];
}

/** D is W⁻¹'s diagonal. */
export function placeDiagonal(block: LowRankBlock, D: Doubles): void {
  const K = values;
  const own = diagonal.from(block.firstUnknown);
  const kept = block.kept;
  for (let q = 0, end = block.keptCount; q < end; q++) K[own[q]] = -D[kept[q]];
  const all = diagonal;
  const entries = block.singleEntries;
  const ratios = block.singleRatios;
  const rows = block.singleRows;
  const columns = block.singleColumns;
  for (let q = 0, end = block.rows - block.keptCount; q < end; q++) {
    const ratio = entries[q] / D[rows[q]];
    ratios[q] = ratio;
    K[all[columns[q]]] += entries[q] * ratio;
  }
}

export function placeColumn(block: LowRankBlock, c: i32, sign: f64, column: Doubles): void {
  const places = positions.from(block.firstEntry + block.sourceCount + c * block.rows);
  for (let i = 0; i < block.rows; i++) values[places[i]] = column[i];
  const own = diagonal.from(block.firstUnknown + block.keptCount + c * block.copies);
  for (let k = 0; k < block.copies; k++) values[own[k]] = sign;
}

export function loadLowRank(block: LowRankBlock, s: Doubles, target: Doubles, out: Doubles): void {
  const own = out.from(block.firstUnknown);
  const kept = block.kept;
  for (let q = 0, end = block.keptCount; q < end; q++) own[q] = s[kept[q]] - target[kept[q]];
  const ratios = block.singleRatios;
  const rows = block.singleRows;
  const columns = block.singleColumns;
  for (let q = 0, end = block.rows - block.keptCount; q < end; q++)
    out[columns[q]] += ratios[q] * (s[rows[q]] - target[rows[q]]);
}

export function recoverLowRank(
  block: LowRankBlock,
  scalar: bool,
  D: Doubles,
  s: Doubles,
  target: Doubles,
  solution: Doubles,
  ds: Doubles,
  dz: Doubles,
): void {
  const entries = block.singleEntries;
  const rows = block.singleRows;
  const columns = block.singleColumns;
  for (let q = 0, end = block.rows - block.keptCount; q < end; q++) {
    const i = rows[q];
    const step = s[i] - entries[q] * solution[columns[q]];
    ds[i] = step;
    dz[i] = (target[i] - step) / D[i];
  }
  const own = solution.from(block.firstUnknown);
  const kept = block.kept;
  for (let q = 0, end = block.keptCount; q < end; q++) {
    const i = kept[q];
    dz[i] = own[q];
    // A slack near 0 is far smaller than the error of the solve. Taken from the centring condition, its step keeps its digits.
    if (scalar) ds[i] = target[i] - D[i] * own[q];
  }
}
