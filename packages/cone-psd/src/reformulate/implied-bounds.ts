import type { Problem } from '@cocp/core';
import { transpose, triangleIndex } from '@cocp/core/data';

/** A bound within this share of what is implied differs by rounding. */
const ROUNDING = 1e-14;

/** The values that bounds, or equalities with one entry, give to variables. NaN for the others. */
export function fixedValues({ A, b, lower, upper }: Problem): Float64Array {
  const values = lower.map((bound, j) => (bound === upper[j] ? bound : Number.NaN));
  const rows = transpose(A);
  for (let i = 0; i < rows.columns; i++) {
    const p = rows.starts[i];
    if (p + 1 === rows.starts[i + 1] && rows.values[p] !== 0) values[rows.indices[p]] = b[i] / rows.values[p];
  }
  return values;
}

/**
 * The problem without the bounds that follow from |Sᵢⱼ| ≤ √(SᵢᵢSⱼⱼ), such as ±1 in a correlation matrix. Each would be a variable
 * of the dual. The bounds of the diagonals' own variables stay.
 */
export function withoutImpliedBounds(problem: Problem, matrices: readonly number[]): Problem {
  const { G, H, h0, constraints } = problem;
  if (!problem.lower.some(Number.isFinite) && !problem.upper.some(Number.isFinite)) return problem;
  const [lower, upper, fixed] = [problem.lower.slice(), problem.upper.slice(), fixedValues(problem)];
  const { starts, indices, values } = transpose(G);
  const curved = new Set(H.indices);
  /** The place of a row's only entry, or −1. */
  const single = (row: number) =>
    starts[row] + 1 === starts[row + 1] && values[starts[row]] !== 0 && !curved.has(row) ? starts[row] : -1;
  const onDiagonal = new Set<number>();
  const largest = (row: number) => {
    const p = single(row);
    if (p < 0) return Infinity;
    const j = indices[p];
    onDiagonal.add(j);
    return h0[row] - values[p] * (Number.isNaN(fixed[j]) ? (values[p] > 0 ? lower : upper)[j] : fixed[j]);
  };
  const blocks = matrices.map((index) => {
    const { cone, offset } = constraints[index];
    return {
      offset,
      roots: Float64Array.from({ length: cone.side ?? 0 }, (_, i) => Math.sqrt(largest(offset + triangleIndex(i, i)))),
    };
  });
  for (const { offset, roots } of blocks) {
    for (let i = 0, row = offset; i < roots.length; i++, row++) {
      for (let k = 0; k < i; k++, row++) {
        const p = single(row);
        if (p < 0 || onDiagonal.has(indices[p])) continue;
        const centre = h0[row] / values[p];
        const radius = ((1 - ROUNDING) * Math.SQRT2 * roots[i] * roots[k]) / Math.abs(values[p]);
        if (lower[indices[p]] <= centre - radius) lower[indices[p]] = -Infinity;
        if (upper[indices[p]] >= centre + radius) upper[indices[p]] = Infinity;
      }
    }
  }
  return { ...problem, lower, upper };
}
