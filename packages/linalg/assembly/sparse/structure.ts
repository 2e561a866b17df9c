// The second half of the analysis: the rows of each supernode, and the places in L of K's entries and of the
// scalar columns' updates. L is visited row by row, so that rows come out ascending and no place needs a search.
import { spend } from '../effort';
import { Ints, ints, NO_INTS } from './arrays';
import {
  bindPlan,
  destinations,
  firstColumn,
  header,
  indices,
  order,
  owners,
  parents,
  rowStarts,
  rows,
  starts,
  targets,
  valueStarts,
} from './plan';

/** The entries of K, listed by their row in L. Until its row is visited, an entry's destination is its column. */
let entryStarts = NO_INTS;
let entries = NO_INTS;
/** Per supernode: the last row that it was given, and that row's position in it. */
let latestRow = NO_INTS;
let position = NO_INTS;
/** Where each column of L begins. */
let columnStarts = NO_INTS;
let nextTarget = NO_INTS;
/** The scalar columns in the current row. */
let reached = NO_INTS;

function countEntries(j: i32, place: Ints, counts: Ints): void {
  const own = place[j];
  for (let p = starts[j], end = starts[j + 1]; p < end; p++) counts[max(own, place[indices[p]])] += 1;
}

function listEntries(j: i32, place: Ints, next: Ints): void {
  const own = place[j];
  for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
    const other = place[indices[p]];
    const row = max(own, other);
    entries[next[row]] = p;
    next[row] += 1;
    destinations[p] = min(own, other);
  }
}

function groupEntriesByRow(): void {
  const size = header.size;
  const place = ints(size);
  entryStarts = ints(size + 2).fill(0, size + 2);
  entries = ints(header.entries);
  for (let k = 0; k < size; k++) place[order[k]] = k;
  for (let j = 0; j < size; j++) countEntries(j, place, entryStarts.from(2));
  for (let k = 2; k <= size; k++) entryStarts[k] += entryStarts[k - 1];
  for (let j = 0; j < size; j++) listEntries(j, place, entryStarts.from(1));
}

function appendRow(s: i32, row: i32): void {
  latestRow[s] = row;
  position[s] += 1;
  rows[rowStarts[s] + position[s]] = row;
}

/** The place in L of the current row's entry in a column. */
function placeOf(column: i32): i32 {
  return columnStarts[column] + position[owners[column]];
}

/** A row of L is the union of the paths from its entries in K up to the diagonal. A full row starts at 0. */
function visitRow(row: i32): void {
  const scalars = header.scalars;
  let count = 0;
  spend(entryStarts[row + 1] - entryStarts[row], 200);
  appendRow(owners[row], row);
  for (let q = entryStarts[row], end = entryStarts[row + 1]; q < end; q++) {
    const p = entries[q];
    const column = destinations[p];
    for (let s = header.isFull ? 0 : owners[column]; latestRow[s] !== row; s = parents[s]) {
      appendRow(s, row);
      if (s < scalars) reached[count++] = s;
    }
    destinations[p] = placeOf(column);
  }
  for (let k = 0; k < count; k++) {
    const s = reached[k];
    const own = rows.from(rowStarts[s]);
    let t = nextTarget[s];
    for (let a = 1, last = position[s]; a <= last; a++) targets[t++] = placeOf(own[a]);
    nextTarget[s] = t;
  }
}

/** Completes an outlined plan, which is followed by scratch space. */
export function sparseStructure(plan: usize): void {
  bindPlan(plan);
  const size = header.size;
  groupEntriesByRow();
  latestRow = ints(size).fill(-1, size);
  position = ints(size).fill(-1, size);
  columnStarts = ints(size);
  nextTarget = ints(size);
  reached = ints(size);
  for (let k = 0, t = 0; k < size; k++) {
    const s = owners[k];
    const height = rowStarts[s + 1] - rowStarts[s];
    columnStarts[k] = valueStarts[s] + (k - firstColumn[s]) * height;
    nextTarget[k] = t;
    if (k < header.scalars) t += (height * (height - 1)) >> 1;
  }
  for (let row = 0; row < size; row++) visitRow(row);
}
