import type { SparseMatrix } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import { levelCones, type Sketches, type Unscaled, usable } from './sizes.js';

const PASSES = 10;

/** Some rows' scales, and their largest scaled entries. */
interface Rows {
  readonly scales: Float64Array;
  readonly sizes: Float64Array;
}

/** Ruiz's method, which changes the scales of the `columns` so that the largest entry of each row and column tends to 1. */
export function balanceColumns(form: Unscaled, sketches: Sketches, columns: Float64Array): void {
  const { A, G, origin } = form;
  const columnSizes = zeros(columns.length);
  const parts = [A.rows, G.rows, 2 * sketches.length].map((rows) => ({
    scales: zeros(rows).fill(1),
    sizes: zeros(rows),
  }));
  // Rows come first, so that the result does not depend on how the user scaled them.
  for (let pass = -1, spread = Infinity; pass < PASSES && spread >= 4; pass++) {
    columnSizes.fill(0);
    measure(A, parts[0], columns, columnSizes);
    measure(G, parts[1], columns, columnSizes, origin.rows);
    measureFunctions(form, sketches, parts[2], columns, columnSizes);
    levelCones(form, parts[1].sizes);
    spread = pass < 0 ? Infinity : rebalance(columns, columnSizes, false);
    for (const { scales, sizes } of parts) spread = Math.max(spread, rebalance(scales, sizes, pass < 0));
  }
}

/** Rows whose `origins` are negative are bounds. A bound can be scaled at will, so it has no say. */
function measure(
  M: SparseMatrix,
  { scales, sizes }: Rows,
  columns: Float64Array,
  columnSizes: Float64Array,
  origins?: Int32Array,
): void {
  const { starts, indices, values } = M;
  sizes.fill(0);
  for (let j = 0, p = 0; j < M.columns; j++) {
    let most = columnSizes[j];
    for (const end = starts[j + 1]; p < end; p++) {
      const i = indices[p];
      if (origins && origins[i] < 0) continue;
      const size = Math.abs(values[p]) * scales[i] * columns[j];
      if (size > most) most = size;
      if (size > sizes[i]) sizes[i] = size;
    }
    columnSizes[j] = most;
  }
}

/** Each function counts as two rows, which show its variables' units as a linear row does: its slopes, and the roots of its curvatures. */
function measureFunctions(
  { functions, origin }: Unscaled,
  sketches: Sketches,
  { scales, sizes }: Rows,
  columns: Float64Array,
  columnSizes: Float64Array,
): void {
  for (let k = 0; k < sketches.length; k++) {
    const sketch = sketches[k];
    if (!sketch) continue;
    const { support } = functions[k];
    const { slopes, roots } = sketch;
    const slopeScale = scales[2 * k];
    const rootScale = scales[2 * k + 1];
    let mostSlope = 0;
    let mostRoot = 0;
    for (let p = 0; p < support.length; p++) {
      const j = origin.columns[support[p]];
      const slope = Math.abs(slopes[p]) * slopeScale * columns[j];
      const root = roots[p] * rootScale * columns[j];
      if (slope > mostSlope) mostSlope = slope;
      if (root > mostRoot) mostRoot = root;
      if (slope > columnSizes[j]) columnSizes[j] = slope;
      if (root > columnSizes[j]) columnSizes[j] = root;
    }
    sizes[2 * k] = mostSlope;
    sizes[2 * k + 1] = mostRoot;
  }
}

/** Divides each scale by its size, or by the root of it, and returns how far from 1 the worst size was. */
function rebalance(scales: Float64Array, sizes: Float64Array, fully: boolean): number {
  let spread = 1;
  for (let i = 0; i < scales.length; i++) {
    const size = sizes[i];
    if (!usable(size)) continue;
    scales[i] /= fully ? size : Math.sqrt(size);
    spread = Math.max(spread, size, 1 / size);
  }
  return spread;
}
