import type { SparseMatrix } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';

/** A sum below this share of its terms is their rounding. */
const CANCELLED = 4 * Number.EPSILON;

/** A B, without the entries that cancel. Left in, they would be taken for data of a tiny size. */
export function multiply(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const product = new MatrixBuilder(B.values.length);
  const [sums, terms] = [new Float64Array(A.rows), new Float64Array(A.rows)];
  const touched = new Int32Array(A.rows);
  for (let j = 0; j < B.columns; j++) {
    let count = 0;
    for (let q = B.starts[j]; q < B.starts[j + 1]; q++) {
      for (let p = A.starts[B.indices[q]], end = A.starts[B.indices[q] + 1]; p < end; p++) {
        const [i, term] = [A.indices[p], A.values[p] * B.values[q]];
        if (term === 0) continue;
        if (terms[i] === 0) touched[count++] = i;
        sums[i] += term;
        terms[i] += Math.abs(term);
      }
    }
    if (count > 1) touched.subarray(0, count).sort();
    for (let t = 0; t < count; t++) {
      const i = touched[t];
      if (!(Math.abs(sums[i]) <= CANCELLED * terms[i])) product.add(i, j, sums[i]);
      sums[i] = terms[i] = 0;
    }
  }
  return product.build(A.rows, B.columns);
}

/** A x, or Aᵀx, with 0 for the entries that cancel. */
export function multiplyVector(A: SparseMatrix, x: Float64Array, transposed = false): Float64Array {
  const sums = new Float64Array(transposed ? A.columns : A.rows);
  const terms = new Float64Array(sums.length);
  for (let j = 0; j < A.columns; j++) {
    for (let p = A.starts[j]; p < A.starts[j + 1]; p++) {
      const i = transposed ? j : A.indices[p];
      const term = A.values[p] * x[transposed ? A.indices[p] : j];
      sums[i] += term;
      terms[i] += Math.abs(term);
    }
  }
  for (let i = 0; i < sums.length; i++) if (Math.abs(sums[i]) <= CANCELLED * terms[i]) sums[i] = 0;
  return sums;
}
