// The plan is the whole symbolic analysis as one block of integers, so that one copy moves it between arenas.
// src/sparse/plan.ts mirrors its header and its length.
//
// Columns of L are numbered in elimination order and grouped into supernodes. A supernode is stored as a dense
// column-major rectangle whose first rows are its own columns; only entries below the diagonal are kept.
// The first `scalars` supernodes are single short columns whose updates are listed one by one in `targets`.
import { carveFrom, Ints, ints, NO_INTS } from './arrays';

/** The widest supernode. Wider runs are cut, which makes the updates between the pieces a blocked dense LDLᵀ. */
export const MAX_WIDTH = 256;
/** Long loops run in calls of this many steps, because an engine swaps in optimised code only between calls. */
export const CHUNK = 2048;

@unmanaged
export class Header {
  size: i32;
  entries: i32;
  supernodes: i32;
  scalars: i32;
  /** The most rows of any supernode. */
  tallest: i32;
  /** Whether L is stored as a full triangle, even where it is zero. */
  isFull: bool;
  // Totals are doubles because they may be too large for memory, which the caller checks.
  rowCount: f64;
  targetCount: f64;
  valueCount: f64;
  factorEntries: f64;
  flops: f64;
}

export let header = changetype<Header>(0);
/** The pattern of K, in the caller's numbering. */
export let starts = NO_INTS;
export let indices = NO_INTS;
/** The caller's index of each column of L. */
export let order = NO_INTS;
/** Per supernode: its first column, where its rows and values begin, and its parent or -1. */
export let firstColumn = NO_INTS;
export let rowStarts = NO_INTS;
export let valueStarts = NO_INTS;
export let parents = NO_INTS;
/** The supernode of each column. */
export let owners = NO_INTS;
/** Where each entry of K goes in L. */
export let destinations = NO_INTS;
export let rows = NO_INTS;
/** For each scalar column and each pair of its rows, the place in L that their product is subtracted from. */
export let targets = NO_INTS;

/** Finds the part of the plan that the ordering fills in, and leaves the stack just after it. */
export function bindOutline(plan: usize): void {
  header = changetype<Header>(plan);
  const size = header.size;
  carveFrom(plan + offsetof<Header>());
  starts = ints(size + 1);
  indices = ints(header.entries);
  order = ints(size);
  firstColumn = ints(size + 1);
  rowStarts = ints(size + 1);
  valueStarts = ints(size + 1);
  parents = ints(size);
  owners = ints(size);
}

/** Finds the whole plan, and leaves the stack just after it. */
export function bindPlan(plan: usize): void {
  bindOutline(plan);
  destinations = ints(header.entries);
  rows = ints(header.rowCount as i32);
  targets = ints(header.targetCount as i32);
}

/** Whether a plan is for this pattern, which has its size and its count of entries. */
export function sparseMatches(plan: usize, otherStarts: Ints, otherIndices: Ints): bool {
  bindOutline(plan);
  let differences = 0;
  for (let j = 0; j < header.size; j++) differences |= starts[j] ^ otherStarts[j];
  for (let p = 0, count = header.entries; p < count; p++) differences |= indices[p] ^ otherIndices[p];
  return differences === 0;
}
