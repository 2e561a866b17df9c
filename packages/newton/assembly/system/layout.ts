// Collects the unknowns and entries of a quasi-definite matrix. Entries are numbered in the order they are added.
import { Doubles, doubles, Ints, ints, Matrix, mark, NO_DOUBLES, NO_INTS, record, release } from '../shared';

// What an unknown stands for. Its pivot is positive for a VARIABLE, a COLUMN and a ROW_VALUE, and negative for the rest.
export const VARIABLE = 0;
export const EQUALITY = 1;
/** A cone's row, whose pivot may be tiny. */
export const ROW = 2;
/** A row whose pivot is −1. */
export const UNIT_ROW = 3;
/** A low-rank column of W⁻¹, added or subtracted. */
export const COLUMN = 4;
export const NEGATIVE_COLUMN = 5;
/** The value of a long row. Its pivot comes from its cone's unit rows, and it gives one to the row that follows it. */
export const ROW_VALUE = 6;

/** How many unknowns and entries there are so far. */
export let size = 0;
export let count = 0;
export let roles = NO_INTS;
/** By entry number: the position in the compressed matrix. */
export let positions = NO_INTS;
/** The start of each column, which is its diagonal entry, and the rows. */
export let diagonal = NO_INTS;
export let indices = NO_INTS;
/** Marks the unknowns whose diagonal something adds to. */
export let anchored = NO_INTS;
export let values = NO_DOUBLES;

let rows = NO_INTS;
let columns = NO_INTS;
let marked: u32 = 0;

export function beginLayout(mostUnknowns: i32, mostEntries: i32): void {
  size = count = 0;
  roles = ints(mostUnknowns);
  marked = mark();
  rows = ints(mostEntries);
  columns = ints(mostEntries);
}

/** Returns the first of the new unknowns. */
export function addUnknowns(added: i32, role: i32): i32 {
  for (let i = 0; i < added; i++) roles[size++] = role;
  return size - added;
}

/** row ≥ column. Entries may repeat. */
export function addEntry(row: i32, column: i32): void {
  rows[count] = row;
  columns[count++] = column;
}

// These return their first entry's number.

export function addEntries(added: i32, addedRows: Ints, addedColumns: Ints): i32 {
  rows.from(count).copy(addedRows, added);
  columns.from(count).copy(addedColumns, added);
  count += added;
  return count - added;
}

/** Adds an unknown for each row of M, or for each column if it is `transposed`, with M's entries against the variables. */
export function addMatrix(M: Matrix, transposed: bool, role: i32): i32 {
  const first = addUnknowns(transposed ? M.columns : M.rows, role);
  for (let j = 0, p = 0; j < M.columns; j++) {
    for (const end = M.starts[j + 1]; p < end; p++)
      addEntry(first + (transposed ? j : M.indices[p]), transposed ? M.indices[p] : j);
  }
  return count - M.count;
}

/** The entries' numbers, by ascending row. */
function sortByRow(): Ints {
  const next = ints(size + 1);
  for (let e = 0; e < count; e++) next[rows[e] + 1] += 1;
  for (let i = 0; i < size; i++) next[i + 1] += next[i];
  const sorted = ints(count);
  for (let e = 0; e < count; e++) {
    sorted[next[rows[e]]] = e;
    next[rows[e]] += 1;
  }
  return sorted;
}

/** The compressed pattern, with a full diagonal. src/system/kkt.ts reads the fields in this order. */
@unmanaged
class Structure {
  size: i32;
  starts: Ints = NO_INTS;
  indices: Ints = NO_INTS;
  signs: Doubles = NO_DOUBLES;
}

export function compress(): Structure {
  const row = rows;
  const column = columns;
  const total = count;
  const lastRow = ints(size);
  anchored = ints(size, true);
  let ascending = true;
  for (let e = 0; e < total; e++) {
    if (row[e] === column[e]) anchored[row[e]] = 1;
    else {
      if (row[e] < lastRow[column[e]]) ascending = false;
      lastRow[column[e]] = row[e];
    }
  }
  const order = ascending ? NO_INTS : sortByRow();

  // Entries now reach each column by ascending row, so a repeat always follows its twin.
  const starts = ints(size + 1, true);
  const places = ints(total, true);
  lastRow.fill(-1, size);
  for (let q = 0; q < total; q++) {
    const e = ascending ? q : order[q];
    const j = column[e];
    if (row[e] === j) continue;
    starts[j + 1] += (row[e] !== lastRow[j]) as i32;
    lastRow[j] = row[e];
    places[e] = starts[j + 1];
  }
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j] + 1;
  const compressed = ints(starts[size], true);
  for (let j = 0; j < size; j++) compressed[starts[j]] = j;
  for (let e = 0; e < total; e++) {
    places[e] += starts[column[e]];
    compressed[places[e]] = row[e];
  }
  release(marked);

  const structure = record<Structure>();
  structure.size = size;
  structure.starts = diagonal = starts;
  structure.indices = indices = compressed;
  structure.signs = doubles(size);
  for (let j = 0; j < size; j++)
    structure.signs[j] = roles[j] === VARIABLE || roles[j] === COLUMN || roles[j] === ROW_VALUE ? 1 : -1;
  positions = places;
  return structure;
}

export function bindValues(matrix: Doubles): void {
  values = matrix;
}

/** Adds `amounts` to the entries numbered from `first`. */
export function scatter(first: i32, length: i32, amounts: Doubles): void {
  const K = values;
  const places = positions.from(first);
  for (let e = 0; e < length; e++) K[places[e]] += amounts[e];
}

export function clearEntries(first: i32, length: i32): void {
  const K = values;
  const places = positions.from(first);
  for (let e = 0; e < length; e++) K[places[e]] = 0;
}

export function fillDiagonal(first: i32, length: i32, value: f64): void {
  const K = values;
  const places = diagonal.from(first);
  for (let i = 0; i < length; i++) K[places[i]] = value;
}
