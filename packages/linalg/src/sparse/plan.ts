// The sizes of the blocks that the kernels carve up. Lengths count 32-bit integers unless they say otherwise.

/** The length of `Header` in assembly/sparse/plan.ts. */
export const HEADER = 16;
const MAX_WIDTH = 256;
const BATCH = 48;

export interface Header {
  readonly size: number;
  readonly entries: number;
  readonly tallest: number;
  readonly rowCount: number;
  readonly targetCount: number;
  readonly valueCount: number;
  readonly factorEntries: number;
  readonly flops: number;
}

export function readHeader(plan: Int32Array): Header {
  const totals = new Float64Array(plan.buffer, plan.byteOffset + 24, 5);
  return {
    size: plan[0],
    entries: plan[1],
    tallest: plan[4],
    rowCount: totals[0],
    targetCount: totals[1],
    valueCount: totals[2],
    factorEntries: totals[3],
    flops: totals[4],
  };
}

/** A copy of the order, which follows the pattern. */
export function readOrder(plan: Int32Array): Int32Array {
  const { size, entries } = readHeader(plan);
  const begin = HEADER + size + 1 + entries;
  return plan.slice(begin, begin + size);
}

/** See `bindOutline`. */
export const outlineLength = (size: number, entries: number) => HEADER + 7 * size + entries + 4;

/** The graph and two trees take 2 per edge and 7 per index; the ordering takes 3.75 and 25 more. */
export const outlineScratch = (size: number, entries: number) => 6 * (entries - size) + 32 * size + 320;

/** See `bindPlan`. */
export const planLength = ({ size, entries, rowCount, targetCount }: Header) =>
  outlineLength(size, entries) + entries + rowCount + targetCount;

/** See assembly/sparse/structure.ts. */
export const structureScratch = ({ size, entries }: Header) => 7 * size + entries + 2;

/** In doubles: see `sparseBind`. */
export const factorScratch = ({ size, tallest, valueCount }: Header) =>
  valueCount + 8 * size + tallest * (Math.min(tallest, MAX_WIDTH) + 2 * BATCH + 2) + 2 * BATCH + 16;

/** In doubles: see `sparseBindExtended`. */
export const extendedScratch = ({ size, valueCount }: Header) => 2 * valueCount + 4 * size + 16;

/** All that a `SparseLDL` holds. */
export const factorBytes = (header: Header) =>
  4 * planLength(header) + 8 * (header.entries + 4 * header.size + factorScratch(header));
