import { triangleIndex } from '@cocp/core/data';
import { columnOf, rowOf } from '../packing.js';

/** With the diagonal scaled to 1, what is left after the pivots is 0 to within this. */
const ROUNDING = 1e-13;
/** The search gives up after this many multiplications. */
const MOST_WORK = 5e8;

/** A basis of a null space. Vector q is the axis of a row that is no pivot, plus `coefficients[p][q]` times that of each pivot p. */
export interface NullSpace {
  readonly pivots: readonly number[];
  readonly coefficients: readonly ReadonlyMap<number, number>[];
}

/** The null space of the matrix with these nonzero coordinates, or undefined unless it is positive semidefinite. */
export function semidefiniteNullSpace(
  coordinates: ArrayLike<number>,
  values: ArrayLike<number>,
): NullSpace | undefined {
  const place = new Map<number, number>();
  const diagonal: number[] = [];
  for (let p = 0; p < values.length; p++) {
    const i = rowOf(coordinates[p]);
    if (coordinates[p] !== triangleIndex(i, i)) continue;
    if (!(values[p] > 0)) return undefined;
    place.set(i, diagonal.push(values[p]) - 1);
  }
  const support = [...place.keys()];
  const k = support.length;
  if (k === values.length) return { pivots: support, coefficients: support.map(() => new Map()) };
  const roots = diagonal.map(Math.sqrt);
  const rest = new Float64Array(k * k);
  for (let p = 0; p < values.length; p++) {
    const [i, j] = [place.get(rowOf(coordinates[p])), place.get(columnOf(coordinates[p]))];
    if (i === undefined || j === undefined) return undefined;
    rest[i + k * j] = rest[j + k * i] = i === j ? 1 : (Math.SQRT1_2 * values[p]) / (roots[i] * roots[j]);
    if (Math.abs(rest[i + k * j]) > 1 + ROUNDING) return undefined;
  }

  // Gauss–Jordan elimination with diagonal pivots. It leaves F₁₁⁻¹F₁₂ in the pivots' rows, and the Schur complement in the others.
  const pivots: number[] = [];
  const open = new Set(support.keys());
  for (;;) {
    let [pivot, largest] = [-1, 0];
    for (const i of open) {
      const left = rest[i + k * i];
      if (left < -ROUNDING) return undefined;
      if (left > ROUNDING && left * diagonal[i] > largest) [pivot, largest] = [i, left * diagonal[i]];
    }
    if (pivot < 0) break;
    if (pivots.push(pivot) * k * k > MOST_WORK) return undefined;
    open.delete(pivot);
    for (const j of open) {
      const multiple = rest[pivot + k * j] / rest[pivot + k * pivot];
      if (multiple === 0) continue;
      for (let i = 0; i < k; i++) rest[i + k * j] -= multiple * rest[i + k * pivot];
      rest[pivot + k * j] = multiple;
    }
  }
  const others = [...open];
  if (others.some((j) => others.some((i) => Math.abs(rest[i + k * j]) > ROUNDING))) return undefined;
  const row = (p: number) =>
    others
      .filter((q) => Math.abs(rest[p + k * q]) > ROUNDING)
      .map((q) => [support[q], (-rest[p + k * q] * roots[q]) / roots[p]] as const);
  return { pivots: pivots.map((p) => support[p]), coefficients: pivots.map((p) => new Map(row(p))) };
}

/**
 * The rows of a matrix whose columns span the null space. A pivot's row would be as full as the matrix itself. So the vectors that have
 * only that pivot are put in a binary tree, largest coefficient first, and each has the pivot removed by its parent.
 */
export function sparseBasis(side: number, { pivots, coefficients }: NullSpace): { column: number; value: number }[][] {
  const isPivot = new Set(pivots);
  const [columns, uses] = [new Int32Array(side), new Int32Array(side)];
  for (let i = 0, next = 0; i < side; i++) columns[i] = isPivot.has(i) ? -1 : next++;
  const rows = Array.from(columns, (column) => (column < 0 ? [] : [{ column, value: 1 }]));
  for (const own of coefficients) for (const q of own.keys()) uses[q]++;
  coefficients.forEach((own, t) => {
    const tree = [...own].filter(([q]) => uses[q] === 1).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    for (const [q, value] of own)
      if (uses[q] > 1 || q === tree[0][0]) rows[pivots[t]].push({ column: columns[q], value });
    for (let k = 1; k < tree.length; k++) {
      const [[q, value], [parent, above]] = [tree[k], tree[(k - 1) >> 1]];
      rows[parent].push({ column: columns[q], value: -value / above });
    }
  });
  return rows;
}
