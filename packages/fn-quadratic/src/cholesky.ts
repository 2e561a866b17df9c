import type { SparseMatrix } from '@cocp/core';
import { isPositiveDefinite } from '@cocp/linalg';

/** Up to this side, plain JavaScript finishes before a kernel would have its data. */
const TINY = 16;

/** Whether Q is positive definite once its diagonal is replaced. Cholesky's rounding errors are relative to that diagonal. */
export function hasCholesky(Q: SparseMatrix, diagonal: Float64Array): boolean {
  const { columns: n, starts, indices, values } = Q;
  if (n > TINY) {
    const offDiagonal = values.slice();
    for (let j = 0; j < n; j++) if (starts[j + 1] > starts[j] && indices[starts[j]] === j) offDiagonal[starts[j]] = 0;
    return isPositiveDefinite({ ...Q, values: offDiagonal }, diagonal);
  }
  const A = new Float64Array(n * n);
  for (let j = 0; j < n; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) A[j * n + indices[p]] = values[p];
    A[j * n + j] = diagonal[j];
  }
  return hasPositivePivots(n, A);
}

function hasPositivePivots(n: number, A: Float64Array): boolean {
  for (let k = 0; k < n; k++) {
    if (!(A[k * n + k] > 0)) return false;
    for (let j = k + 1; j < n; j++) {
      const multiple = A[k * n + j] / A[k * n + k];
      for (let i = j; i < n; i++) A[j * n + i] -= multiple * A[k * n + i];
    }
  }
  return true;
}
