import type { ConvexFunction } from '../contracts/function.js';
import { perProblem } from '../numeric/memo.js';
import { integers, zeros } from '../numeric/scratch.js';
import { isAffine, isUsed, nearestWithinBounds } from '../numeric/terms.js';
import { maxAbs } from '../numeric/vector.js';

/** As in assembly/shared/problem.ts. */
const [USED, SKETCHED, QUADRATIC, AFFINE, PLAIN_SQUARES] = [1, 2, 4, 8, 16];

/**
 * What stands for the coefficients of each function in use: its value and slopes at the origin, and the roots of its Hessian's
 * diagonal. One that is not quadratic may be tame only within the bounds, so it is taken at the nearest point there, and has no
 * sketch if it overflows.
 */
export const sketchesOf = perProblem((problem) => {
  const { functions, variableCount: n } = problem;
  const count = functions.length;
  const [starts, traits] = [integers(count + 1), integers(count)];
  for (let k = 0; k < count; k++) starts[k + 1] = starts[k] + (isUsed(problem, k) ? functions[k].support.length : 0);
  const size = starts[count];
  const slopes = { rows: n, columns: count, starts, indices: integers(size), values: zeros(size) };
  const [roots, values, writtenConstants] = [zeros(size), zeros(count), zeros(count)];
  const x = count > 0 ? nearestWithinBounds(problem) : values;
  for (let k = 0; k < count; k++) {
    if (!isUsed(problem, k)) continue;
    const f = functions[k];
    const diagonal = takeRoots(hessianDiagonal(f, x, roots.subarray(starts[k], starts[k + 1])));
    slopes.indices.set(f.support, starts[k]);
    const { quadratic } = f;
    if (quadratic) {
      const written = quadratic.unexpanded ?? quadratic;
      const plain = quadratic.squares && maxAbs(written.a) === 0;
      traits[k] = USED | SKETCHED | QUADRATIC | (isAffine(f) ? AFFINE : 0) | (plain ? PLAIN_SQUARES : 0);
      slopes.values.set(quadratic.a, starts[k]);
      values[k] = quadratic.b;
      writtenConstants[k] = written.b;
    } else {
      const value = f.value(x);
      const gradient = slopes.values.subarray(starts[k], starts[k + 1]);
      f.gradient(x, gradient);
      const finite = Number.isFinite(value + maxAbs(gradient) + maxAbs(diagonal));
      traits[k] = finite ? USED | SKETCHED : USED;
      if (finite) values[k] = writtenConstants[k] = value;
    }
  }
  return { slopes, roots, values, writtenConstants, traits };
});

function takeRoots(values: Float64Array): Float64Array {
  for (let p = 0; p < values.length; p++) values[p] = values[p] < 0 ? 0 : Math.sqrt(values[p]);
  return values;
}

/** The diagonal of ∇²f(x), by the cheapest oracle that f has. `diagonal` arrives as zeros. */
export function hessianDiagonal(f: ConvexFunction, x: Float64Array, diagonal = zeros(f.support.length)): Float64Array {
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
