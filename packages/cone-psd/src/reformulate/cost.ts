// Estimates of one iteration's work, in flops of a dense product. Slower work counts for more.
import type { Problem } from '@cocp/core';
import { transpose } from '@cocp/core/data';

/** The cone's own products and factorisations, and the calls around them. The slack's Cholesky factor has `entries`. */
export const coneFlops = (side: number, entries = Infinity): number =>
  Math.min(13 * side ** 3, 2 * side ** 3 + 25 * side * entries) + 1500 * side ** 2 + 5e5;

/** Forming a Schur complement on `width` variables, and eliminating all but `left` of them. */
export const schurFlops = (width: number, left = 0): number => 100 * width ** 2 + (width ** 3 - left ** 3) / 3;

/**
 * The work that the matrix constraints at `positions` bring. Each is dense on its variables, and on the equalities that those have.
 * The variables from `limit` on are left out.
 */
export function estimateFlops(problem: Problem, positions: readonly number[], limit = Infinity): number {
  const { A, G, constraints } = problem;
  const byRow = transpose(G);
  const [lastOfVariable, lastOfEquality] = [new Int32Array(G.columns).fill(-1), new Int32Array(A.rows).fill(-1)];
  let [own, apart, unknowns, widest] = [0, 0, 0, 0];
  for (const index of positions) {
    const { cone, offset } = constraints[index];
    let [width, equalities] = [0, 0];
    for (let p = byRow.starts[offset]; p < byRow.starts[offset + cone.dimension]; p++) {
      const j = byRow.indices[p];
      if (j >= limit || lastOfVariable[j] === index) continue;
      if (lastOfVariable[j] < 0) unknowns++;
      lastOfVariable[j] = index;
      width++;
      for (let q = A.starts[j]; q < A.starts[j + 1]; q++) {
        const i = A.indices[q];
        if (lastOfEquality[i] < 0) unknowns++;
        if (lastOfEquality[i] !== index) equalities++;
        lastOfEquality[i] = index;
      }
    }
    own += coneFlops(cone.side ?? 0) + schurFlops(width, width);
    apart += ((width + equalities) ** 3 - equalities ** 3) / 3;
    widest = Math.max(widest, equalities);
  }
  return own + Math.min(apart + widest ** 3 / 3, unknowns ** 3 / 3);
}
