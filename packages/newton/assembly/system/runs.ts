import { createMatrix, Doubles, Ints, ints, Matrix, mark, NO_INTS, release } from '../shared';
import { addEntry, count } from './layout';

/** The stretch of one of J's columns that falls within one cone. */
@unmanaged
export class Run {
  column: i32;
  start: i32;
  end: i32;
}

/** The runs are listed cone by cone, and then by column. Cones are numbered through all the groups. */
export let runStarts = NO_INTS;
let runs = NO_INTS;

export function run(r: i32): Run {
  return changetype<Run>(runs.from(3 * r));
}

/** `groups` has the copies and the dimension of each. Returns `runStarts`. */
export function findRuns(J: Matrix, groupCount: i32, groups: Ints): Ints {
  const marked = mark();
  const coneOf = ints(J.rows);
  let cones = 0;
  for (let g = 0, i = 0; g < groupCount; g++) {
    for (let copy = 0; copy < groups[2 * g]; copy++, cones++)
      for (let k = 0; k < groups[2 * g + 1]; k++) coneOf[i++] = cones;
  }
  const next = ints(cones + 2, true);
  const indices = J.indices;
  for (let j = 0, p = 0; j < J.columns; j++) {
    for (let end = J.starts[j + 1], last = -1; p < end; last = coneOf[indices[p++]])
      next[coneOf[indices[p]] + 2] += (coneOf[indices[p]] !== last) as i32;
  }
  for (let cone = 0; cone < cones; cone++) next[cone + 2] += next[cone + 1];
  runs = ints(3 * next[cones + 1], true);
  for (let j = 0, p = 0; j < J.columns; j++) {
    for (const end = J.starts[j + 1]; p < end; ) {
      const cone = coneOf[indices[p]];
      const found = run(next[cone + 1]);
      next[cone + 1] += 1;
      found.column = j;
      found.start = p;
      while (p < end && coneOf[indices[p]] === cone) p++;
      found.end = p;
    }
  }
  release(marked);
  runStarts = next;
  return next;
}

/** Adds every pair of a cone's first `width` columns, column by column. Returns the first entry's number. */
export function addClique(cone: i32, width: i32): i32 {
  const first = count;
  const end = runStarts[cone] + width;
  for (let j = runStarts[cone]; j < end; j++) for (let i = j; i < end; i++) addEntry(run(i).column, run(j).column);
  return first;
}

/** The pattern of a cone's rows of J, without empty columns. */
export function sliceOf(J: Matrix, cone: i32, firstRow: i32, dimension: i32): Matrix {
  const first = runStarts[cone];
  const columns = runStarts[cone + 1] - first;
  let entries = 0;
  for (let j = 0; j < columns; j++) entries += run(first + j).end - run(first + j).start;
  const slice = createMatrix(dimension, columns, entries, true);
  for (let j = 0, q = 0; j < columns; j++) {
    for (let p = run(first + j).start; p < run(first + j).end; p++) slice.indices[q++] = J.indices[p] - firstRow;
    slice.starts[j + 1] = q;
  }
  return slice;
}

export function fillSlice(slice: Matrix, cone: i32, entries: Doubles): void {
  for (let r = runStarts[cone], q = 0; r < runStarts[cone + 1]; r++)
    for (let p = run(r).start; p < run(r).end; p++) slice.values[q++] = entries[p];
}
