import { addProduct, addTransposedProduct, dot, zeroMatrix } from '@cocp/core/data';
import { type ConvexFunction, type Problem, type SparseMatrix, stackedProblem } from 'cocp';
import type { Face } from './faces.js';

export interface Planted {
  readonly problem: Problem;
  readonly optimum: number;
}

/** A solution, its multipliers and the problem's matrices. */
export interface Design {
  readonly x: Float64Array;
  readonly faces: readonly Face[];
  readonly G?: SparseMatrix;
  readonly functions?: readonly ConvexFunction[];
  readonly H?: SparseMatrix;
  readonly weights?: Float64Array;
  readonly equalities?: { readonly A: SparseMatrix; readonly y: Float64Array };
  readonly lower?: { readonly bounds: Float64Array; readonly multipliers: Float64Array };
}

/** Chooses h0, b and c so that the KKT conditions hold at x. */
export function plant({ x, faces, functions = [], equalities, lower, ...given }: Design): Planted {
  const stack = (part: 'slack' | 'multiplier') => Float64Array.from(faces.flatMap((face) => Array.from(face[part])));
  const [h0, z] = [stack('slack'), stack('multiplier')];
  const [n, k] = [x.length, functions.length];
  const { G = zeroMatrix(z.length, n), H = zeroMatrix(z.length, k), weights = new Float64Array(k) } = given;
  const { A, y } = equalities ?? { A: zeroMatrix(0, n), y: new Float64Array(0) };

  const values = Float64Array.from(functions, (f) => f.value(x));
  addProduct(G, x, h0);
  addProduct(H, values, h0);
  const b = new Float64Array(A.rows);
  addProduct(A, x, b);

  const c = lower?.multipliers.slice() ?? new Float64Array(n);
  addTransposedProduct(G, z, c, -1);
  addTransposedProduct(A, y, c, -1);
  const prices = weights.slice();
  addTransposedProduct(H, z, prices);
  functions.forEach((f, j) => {
    const gradient = new Float64Array(f.support.length);
    f.gradient(x, gradient);
    for (const [p, variable] of f.support.entries()) c[variable] -= prices[j] * gradient[p];
  });

  const constraints = faces.map(({ cone }) => ({ cone }));
  const data = { variableCount: n, c, weights, A, b, lower: lower?.bounds, functions, constraints, h0, G, H };
  return { problem: stackedProblem(data), optimum: dot(c, x) + dot(weights, values) };
}
