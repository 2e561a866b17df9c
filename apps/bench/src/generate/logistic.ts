import { dot as innerProduct } from '@cocp/core/data';
import { dot, logSumExp, model, norm, sum } from 'cocp';
import type { Planted } from './plant.js';
import { seeded, times } from './random.js';

/** The labels come from weights this much larger than the solution's, since the penalty shrinks them. */
const SHRINKAGE = 1.25;

/** Minimise Σ log(1 + exp(−aᵢ·w)) + λ‖w‖₁, where aᵢ is a sample times its label. A fifth of the best w is nonzero. */
export function logisticRegression(samples: number, features: number, seed = 1): Planted {
  const random = seeded(seed);
  const best = new Float64Array(features).map((_, j) => (j % 5 ? 0 : (-1) ** random.below(2) * random.between(0.2, 1)));
  const rows = times(samples, () => {
    const sample = random.normals(features);
    const positive = random.between(0, 1) < 1 / (1 + Math.exp(-SHRINKAGE * innerProduct(sample, best)));
    return positive ? sample : sample.map((value) => -value);
  });
  const margins = Float64Array.from(rows, (row) => innerProduct(row, best));
  const slopes = margins.map((margin) => 1 / (1 + Math.exp(margin)));
  const length = innerProduct(best, best.map(Math.sign));

  // w is optimal when Σ slopeᵢ·aᵢ = λs for a subgradient s of ‖w‖₁. This λ makes the shortfall orthogonal to w, so
  // adding it to the rows keeps the margins.
  const penalty = innerProduct(slopes, margins) / length;
  const slopesSquared = innerProduct(slopes, slopes);
  best.forEach((weight, j) => {
    const subgradient = Math.sign(weight) || random.between(-0.8, 0.8);
    const shortfall = rows.reduce((rest, row, i) => rest - slopes[i] * row[j], penalty * subgradient);
    for (const [i, row] of rows.entries()) row[j] += (shortfall * slopes[i]) / slopesSquared;
  });

  const m = model();
  const w = m.vector('w', features);
  m.minimize(sum(rows.map((row) => logSumExp([0, dot(row, w).negated()]))).plus(norm(w, 1).times(penalty)));
  const optimum = margins.reduce((total, margin) => total + Math.log1p(Math.exp(-margin)), penalty * length);
  return { problem: m.compile(), optimum };
}
