import { is, roots, SKETCHED, slopes } from '../../../core/assembly/shared/problem';
import { Doubles, doubles, larger, Matrix } from '../shared';
import { form } from './form';
import { levelCones, usable } from './sizes';

const PASSES = 10;

/** Ruiz's method, which changes the scales of the `columns` so that the largest entry of each row and column tends to 1. */
export function balanceColumns(columns: Doubles): void {
  // The rows are those of A, then those of G, then two for each function.
  const ofG = form.A.rows;
  const ofFunctions = ofG + form.G.rows;
  const count = ofFunctions + 2 * form.H.columns;
  const scales = doubles(count).fill(1, count);
  const sizes = doubles(count);
  const columnSizes = doubles(form.n);
  // A bound can be scaled at will, so it has no say.
  for (let i = 0; i < form.G.rows && form.rows[i] < 0; i++) scales[ofG + i] = 0;
  // Rows come first, so that the result does not depend on how the user scaled them.
  for (let pass = -1, spread = Infinity; pass < PASSES && spread >= 4; pass++) {
    sizes.clear(count);
    columnSizes.clear(form.n);
    measure(form.A, scales, sizes, columns, columnSizes);
    measure(form.G, scales.from(ofG), sizes.from(ofG), columns, columnSizes);
    measureFunctions(scales.from(ofFunctions), sizes.from(ofFunctions), columns, columnSizes);
    levelCones(sizes.from(ofG));
    spread = pass < 0 ? Infinity : rebalance(form.n, columns, columnSizes, false);
    spread = max(spread, rebalance(count, scales, sizes, pass < 0));
  }
}

function measure(M: Matrix, scales: Doubles, sizes: Doubles, columns: Doubles, columnSizes: Doubles): void {
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0; j < M.columns; j++) {
    const column = columns[j];
    let most = columnSizes[j];
    for (const end = M.starts[j + 1]; p < end; p++) {
      const i = indices[p];
      const size = abs(values[p]) * scales[i] * column;
      most = larger(most, size);
      sizes[i] = larger(sizes[i], size);
    }
    columnSizes[j] = most;
  }
}

/** Each function counts as two rows, which show its variables' units as a linear row does: its slopes, and the roots of its curvatures. */
function measureFunctions(scales: Doubles, sizes: Doubles, columns: Doubles, columnSizes: Doubles): void {
  const support = slopes.indices;
  const gradient = slopes.values;
  const curvature = roots;
  const place = form.columns;
  for (let f = 0; f < form.H.columns; f++) {
    const k = form.functions[f];
    if (!is(k, SKETCHED)) continue;
    const both = scales.pair(2 * f);
    let most = f64x2.splat(0);
    for (let p = slopes.starts[k], end = slopes.starts[k + 1]; p < end; p++) {
      const j = place[support[p]];
      const size = f64x2.mul(f64x2.mul(f64x2(abs(gradient[p]), curvature[p]), both), f64x2.splat(columns[j]));
      most = f64x2.pmax(most, size);
      columnSizes[j] = larger(larger(columnSizes[j], f64x2.extract_lane(size, 0)), f64x2.extract_lane(size, 1));
    }
    sizes.setPair(2 * f, most);
  }
}

/** Divides each scale by its size, or by the root of it, and returns how far from 1 the worst size was. */
function rebalance(count: i32, scales: Doubles, sizes: Doubles, fully: bool): f64 {
  let highest: f64 = 1;
  let lowest: f64 = 1;
  for (let i = 0; i < count; i++) {
    const size = sizes[i];
    if (!usable(size)) continue;
    scales[i] /= fully ? size : sqrt(size);
    highest = larger(highest, size);
    lowest = -larger(-lowest, -size);
  }
  return max(highest, 1 / lowest);
}
