import type { Assessment } from '../contracts/answer.js';
import type { ConvexFunction } from '../contracts/function.js';
import type { Problem } from '../contracts/problem.js';
import { FORGIVEN } from '../numeric/membership.js';
import { zeros } from '../numeric/scratch.js';
import { addProduct } from '../numeric/sparse.js';
import { isUsed } from '../numeric/terms.js';
import { gaugesOf } from './cone-error.js';
import { Slacks } from './feasibility.js';
import { least } from './propagate.js';
import { sketchOf } from './sketch.js';
import { summarise } from './summary.js';
import { functionTerms, magnitudes, raiseRows, SAFETY, TERM_SHARE, tangentsAt } from './terms.js';
import { slopeUnits } from './units.js';

/** `primal` is the error of the point, and `dual` that of the ray. */
export const assessUnboundedness = (problem: Problem, x: Float64Array, ray: Float64Array): Assessment =>
  summarise({ primal: new Slacks(problem, x).measure(true).error, dual: rayError(problem, ray), gap: 0 });

/** Without the oracle, only a ray that leaves the function's variables alone is known to be safe. */
function growthAlong(f: ConvexFunction, d: Float64Array): { slope: number; error: number } {
  const length = f.support.reduce((most, j) => Math.max(most, Math.abs(d[j])), 0);
  if (length === 0) return { slope: 0, error: 0 };
  const { slope, defect, error = defect / length } = f.recession?.(d) ?? { slope: 0, defect: length };
  return { slope, error };
}

/** Each row's violation is compared with its own terms alone, so a problem whose optimum is merely far away does not pass. */
function rayError(problem: Problem, d: Float64Array): number {
  const { A, G, H, c, weights, lower, upper } = problem;
  const slopes = zeros(weights.length);
  // A function's slope along its flat directions is the same everywhere, and its terms are those at the origin.
  const slopeTerms = functionTerms(problem, tangentsAt(problem, zeros(d.length)), d);
  let [error, change, terms] = [0, 0, 0];
  problem.functions.forEach((f, j) => {
    if (!isUsed(problem, j)) return;
    const growth = growthAlong(f, d);
    slopes[j] = growth.slope;
    if (growth.slope === 0) slopeTerms[j] = 0;
    error = Math.max(error, TERM_SHARE * growth.error);
    change += weights[j] * growth.slope;
    terms += Math.abs(weights[j]) * slopeTerms[j];
  });
  for (let j = 0; j < d.length; j++) {
    change += c[j] * d[j];
    terms += Math.abs(c[j] * d[j]);
    if ((d[j] < 0 && lower[j] > -Infinity) || (d[j] > 0 && upper[j] < Infinity)) error = Math.max(error, 1);
  }
  const count = (violation: number, size: number) => {
    if (!(violation <= 0)) error = Math.max(error, violation / size);
  };

  const excess = zeros(A.rows);
  const equalityTerms = raiseRows(A, d, zeros(A.rows));
  addProduct(A, d, excess);
  for (let i = 0; i < excess.length; i++) count(Math.abs(excess[i]), equalityTerms[i]);

  const slack = zeros(G.rows);
  const sizes = raiseRows(H, slopeTerms, raiseRows(G, d, zeros(G.rows)));
  addProduct(G, d, slack, -1);
  addProduct(H, slopes, slack, -1);
  const gauges = gaugesOf(problem);
  for (const { cone, offset } of problem.constraints) {
    if (!cone.componentwise) count(gauges(cone, false).measure(offset, slack, sizes), 1);
    else for (let i = offset; i < offset + cone.dimension; i++) count(-slack[i], sizes[i]);
  }
  // Beside a curved boundary, a violation can buy an improvement of its square root. It can also be far larger than the
  // entries that have costs, and is then worth what the costs lend to the rest.
  const improvement = problem.sense === 'minimize' ? -change : change;
  const doubt = error + FORGIVEN;
  if (!(improvement > Math.sqrt(doubt) * terms)) return Infinity;
  const worth = slopeUnits(problem, costsThroughFunctions(problem)).reduce(
    (sum, unit, j) => sum + unit * Math.abs(d[j]),
    0,
  );
  return improvement > SAFETY * doubt * worth ? error / TERM_SHARE ** 2 : Infinity;
}

/** Each variable's cost, or else what the costs of a function's other variables suggest for it. */
function costsThroughFunctions(problem: Problem): Float64Array {
  const costs = magnitudes(problem.c);
  sketchOf(problem).forEach((sketch, k) => {
    if (!sketch) return;
    const { support } = problem.functions[k];
    const weight = Math.abs(problem.weights[k]);
    const entry = (p: number) => sketch.roots[p] || 0;
    for (const size of [(p: number) => Math.abs(sketch.slopes[p]), entry]) {
      let price = size === entry ? 0 : weight;
      for (let p = 0; p < support.length; p++) price = least(price, Math.abs(problem.c[support[p]]) / size(p));
      for (let p = 0; p < support.length; p++) costs[support[p]] ||= price * size(p);
    }
  });
  return costs;
}
