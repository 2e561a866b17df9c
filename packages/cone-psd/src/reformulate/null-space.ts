import { triangleIndex } from '@cocp/core/data';
import { rowOf } from './stage.js';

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
    const row = rowOf(coordinates[p]);
    const [i, j] = [place.get(row), place.get(coordinates[p] - triangleIndex(row, 0))];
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
