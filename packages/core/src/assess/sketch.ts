import type { ConvexFunction } from '../contracts/function.js';
import { perProblem } from '../numeric/memo.js';
import { zeros } from '../numeric/scratch.js';
import { isUsed, nearestWithinBounds } from '../numeric/terms.js';
import { maxAbs } from '../numeric/vector.js';

/** What stands for a function's coefficients: its value and gradient at one point, and the roots of its Hessian's diagonal. */
export interface Sketch {
  readonly value: number;
  readonly slopes: Float64Array;
  readonly roots: Float64Array;
}

/**
 * Each function in use, at the origin. One that is not quadratic may be tame only within the bounds, so it is taken at the
 * nearest point there, and has no sketch if it overflows.
 */
export const sketchOf = perProblem((problem): readonly (Sketch | undefined)[] => {
  const x = nearestWithinBounds(problem);
  return problem.functions.map((f, j) => (isUsed(problem, j) ? sketch(f, x) : undefined));
});

function sketch(f: ConvexFunction, x: Float64Array): Sketch | undefined {
  const roots = hessianDiagonal(f, x);
  for (let p = 0; p < roots.length; p++) roots[p] = Math.sqrt(Math.max(0, roots[p]));
  if (f.quadratic) return { value: f.quadratic.b, slopes: f.quadratic.a, roots };
  const [value, slopes] = [f.value(x), zeros(roots.length)];
  f.gradient(x, slopes);
  return Number.isFinite(value + maxAbs(slopes) + maxAbs(roots)) ? { value, slopes, roots } : undefined;
}

/** The diagonal of ∇²f(x), by the cheapest oracle that f has. */
export function hessianDiagonal(f: ConvexFunction, x: Float64Array): Float64Array {
  const diagonal = zeros(f.support.length);
  if (f.hessianDiagonal) f.hessianDiagonal(x, diagonal);
  else if (f.hessianEntries) {
    const entries = f.hessianEntries();
    const values = zeros(entries.rows.length);
    entries.values(x, values);
    for (let e = 0; e < values.length; e++)
      if (entries.rows[e] === entries.columns[e]) diagonal[entries.rows[e]] += values[e];
  } else {
    const [axis, column] = [zeros(x.length), zeros(diagonal.length)];
    f.support.forEach((j, p) => {
      axis[j] = 1;
      f.hessianProduct(x, axis, column);
      axis[j] = 0;
      diagonal[p] = column[p];
    });
  }
  return diagonal;
}
