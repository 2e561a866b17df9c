import { triangleIndex } from '@cocp/core/data';
import { leastPassing } from '@cocp/duality/internal';
import { Arena, gemm, potrf, trsm } from '@cocp/linalg';
import type { Clique } from './cliques.js';

/**
 * Writes the coordinates of the semidefinite completion of largest determinant (Grone, Johnson, Sá and Wolkowicz), given those of each
 * clique in turn. Cliques agree on shared entries only to the solver's residual, so the diagonal is first raised until every one is
 * definite: all alike, or each entry in `proportion` to itself, which keeps zeros.
 */
export function complete(
  side: number,
  cliques: readonly Clique[],
  given: Float64Array,
  proportion: boolean,
  out: Float64Array,
): void {
  const widest = cliques.reduce((most, { rows }) => Math.max(most, rows.length), 0);
  const mostShared = cliques.reduce((most, { shared }) => Math.max(most, shared), 0);
  // The assessment that follows can then use the same memory.
  const arena = Arena.acquire(
    8 * (side * side + Math.max(widest * widest + side * mostShared, (side * (side + 8)) / 2)),
  );
  const [Z, block] = [arena.float64(side * side), arena.float64(widest * widest)];
  const panel = arena.float64(side * mostShared);

  // Z's rows are numbered as the cliques bring them, so those completed so far come first.
  const position = new Int32Array(side);
  let [count, next, largest] = [0, 0, 0];
  const members = cliques.map(({ rows, shared }) => {
    for (let a = shared; a < rows.length; a++) position[rows[a]] = count++;
    const own = rows.map((row) => position[row]);
    for (let a = shared; a < own.length; a++) {
      const first = next + triangleIndex(a, 0);
      for (let b = 0; b < a; b++)
        Z[own[a] + side * own[b]] = Z[own[b] + side * own[a]] = Math.SQRT1_2 * given[first + b];
      Z[own[a] * (side + 1)] = given[first + a];
      largest = Math.max(largest, given[first + a]);
    }
    next += triangleIndex(own.length, 0);
    return own;
  });

  const raised = (value: number, shift: number) => value + shift * (proportion ? value : largest);
  /** Leaves in `block` the Cholesky factor of a clique, in which a row of zeros stands apart. */
  const factor = (own: Int32Array, shift: number) => {
    const k = own.length;
    for (let b = 0; b < k; b++) {
      for (let a = b; a < k; a++) block[a + k * b] = Z[own[a] + side * own[b]];
      block[b + k * b] = raised(block[b + k * b], shift) || 1;
    }
    return potrf(arena, k, block, k);
  };
  const shift = 1.25 * leastPassing((trial) => members.every((own) => factor(own, trial)), Number.EPSILON);
  for (let i = 0; i < side; i++) Z[i * (side + 1)] = raised(Z[i * (side + 1)], shift);

  cliques.forEach(({ shared }, k) => {
    const own = members[k];
    const [size, done] = [own.length, own[shared]];
    const added = size - shared;
    if (shared === 0 || !factor(own, 0)) return;
    // The new rows depend on the earlier ones only through the shared ones, by the regression L₂₁L₁₁⁻¹.
    const regression = block.subarray(shared);
    trsm(arena, 'right', false, added, shared, block, size, regression, size);
    for (let a = 0; a < shared; a++) panel.set(Z.subarray(side * own[a], side * own[a] + done), done * a);
    gemm(arena, false, true, done, added, shared, 1, panel, done, regression, size, 0, Z.subarray(side * done), side);
    for (let j = done; j < done + added; j++) {
      for (let a = 0; a < shared; a++) Z[own[a] + side * j] = Z[j + side * own[a]];
      for (let i = 0; i < done; i++) Z[j + side * i] = Z[i + side * j];
    }
  });

  for (let i = 0, p = 0; i < side; i++) {
    const column = side * position[i];
    for (let j = 0; j < i; j++) out[p++] = Math.SQRT2 * Z[column + position[j]];
    out[p++] = Z[column + position[i]];
  }
  arena.release();
}
