import type { SparseMatrix } from '@cocp/core';
import { addProduct, addScaled, addTransposedProduct } from '@cocp/core/data';
import type { SquareRoot } from './root.js';

/** The normal equations square C's condition number. Solving again for the residual wins those digits back. */
const SOLVES = 3;

/** A u that minimises ‖Cᵀu + g‖, given the root of CCᵀ. */
export function leastSquares(C: SparseMatrix, g: Float64Array, root: SquareRoot): Float64Array {
  const u = new Float64Array(C.rows);
  for (let count = 0; count < SOLVES; count++) {
    const [residual, descent] = [g.slice(), new Float64Array(C.rows)];
    addTransposedProduct(C, u, residual);
    addProduct(C, residual, descent, -1);
    addScaled(u, 1, root.solve(descent));
  }
  return u;
}
