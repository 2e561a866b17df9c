// The arrays of one factorisation. src/sparse/ldl.ts mirrors their total length.
import { carveFrom, doubles, ints, NO_DOUBLES, NO_INTS } from './arrays';
import { bindPlan, header, MAX_WIDTH } from './plan';

/** How many thin columns are gathered for one dense product. */
export const BATCH = 48;

// In the caller's numbering.
export let values = NO_DOUBLES;
export let shift = NO_DOUBLES;
export let signs = NO_DOUBLES;

/** The supernodes of L. */
export let factor = NO_DOUBLES;
// Per column of L.
export let pivots = NO_DOUBLES;
export let inversePivots = NO_DOUBLES;
/** The sum of the magnitudes of the terms of each pivot. */
export let magnitudes = NO_DOUBLES;
export let permuted = NO_DOUBLES;

/** Two vectors for iterative refinement. */
export let spare = NO_DOUBLES;
/** One entry for each row of a supernode. */
export let local = NO_DOUBLES;
/** An update on its way to a supernode. */
export let update = NO_DOUBLES;
/** Two batches of thin columns, each followed by its pivots. */
export let spreadBatch = NO_DOUBLES;
export let alikeBatch = NO_DOUBLES;

/** The position of each row in the supernode being updated, and of each row of one update. */
export let positions = NO_INTS;
export let relative = NO_INTS;
/** Per supernode: the list of those that update it next, and the first of its own rows not yet used. */
export let pendingHeads = NO_INTS;
export let pendingNext = NO_INTS;
export let cursors = NO_INTS;

export let isExtended = false;

export function extend(): void {
  isExtended = true;
}

/** `shared` holds K's values, the shift and the signs. */
export function sparseBind(plan: usize, shared: usize, scratch: usize): void {
  bindPlan(plan);
  isExtended = false;
  const size = header.size;
  const tallest = header.tallest;
  carveFrom(shared);
  values = doubles(header.entries + 2 * size);
  shift = values.from(header.entries);
  signs = shift.from(size);
  carveFrom(scratch);
  factor = doubles(header.valueCount as i32);
  pivots = doubles(size);
  inversePivots = doubles(size);
  magnitudes = doubles(size);
  permuted = doubles(size);
  spare = doubles(2 * size);
  local = doubles(tallest);
  update = doubles(tallest * min(tallest, MAX_WIDTH));
  spreadBatch = doubles((tallest + 1) * BATCH);
  alikeBatch = doubles((tallest + 1) * BATCH);
  positions = ints(size);
  relative = ints(tallest);
  pendingHeads = ints(size);
  pendingNext = ints(size);
  cursors = ints(size);
}
