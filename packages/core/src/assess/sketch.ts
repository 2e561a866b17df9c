import { valueAt } from '../numeric/domain.js';
import { hessianDiagonal } from '../numeric/hessian.js';
import { perProblem } from '../numeric/memo.js';
import { integers, zeros } from '../numeric/scratch.js';
import { isAffine, isUsed, nearestWithinBounds } from '../numeric/terms.js';
import { maxAbs } from '../numeric/vector.js';

/** As in assembly/shared/problem.ts. */
const [USED, SKETCHED, QUADRATIC, AFFINE, PLAIN_SQUARES, HAS_DOMAIN, SEPARABLE] = [1, 2, 4, 8, 16, 32, 64];

/**
 * What stands for the coefficients of each function in use: its value and slopes at the origin, and the roots of its Hessian's
 * diagonal. One that is not quadratic may be tame only within the bounds, so it is taken at the nearest point there that is
 * in its domain, and has no sketch if it overflows.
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
    const { support, quadratic, domain } = f;
    slopes.indices.set(support, starts[k]);
    traits[k] = domain ? USED | HAS_DOMAIN : USED;
    const value = quadratic ? 0 : valueAt(f, x);
    if (!Number.isFinite(value)) continue;
    const diagonal = takeRoots(hessianDiagonal(f, x, roots.subarray(starts[k], starts[k + 1])));
    if (quadratic) {
      const written = quadratic.unexpanded ?? quadratic;
      const plain = quadratic.squares && maxAbs(written.a) === 0;
      traits[k] = USED | SKETCHED | QUADRATIC | (isAffine(f) ? AFFINE : 0) | (plain ? PLAIN_SQUARES : 0);
      if (plain && quadratic.squares.starts.every((start, i) => start === i)) traits[k] |= SEPARABLE;
      slopes.values.set(quadratic.a, starts[k]);
      values[k] = quadratic.b;
      writtenConstants[k] = written.b;
    } else {
      const gradient = slopes.values.subarray(starts[k], starts[k + 1]);
      f.gradient(x, gradient);
      if (!Number.isFinite(maxAbs(gradient) + maxAbs(diagonal))) continue;
      traits[k] |= SKETCHED;
      values[k] = writtenConstants[k] = value;
    }
  }
  return { slopes, roots, values, writtenConstants, traits };
});

function takeRoots(values: Float64Array): Float64Array {
  for (let p = 0; p < values.length; p++) values[p] = values[p] < 0 ? 0 : Math.sqrt(values[p]);
  return values;
}
