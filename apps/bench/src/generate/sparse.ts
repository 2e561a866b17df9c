import { MatrixBuilder, triangleIndex } from '@cocp/core/data';
import { psd, quadratic, type SparseMatrix } from 'cocp';
import { faces, outerSum } from './faces.js';
import { type Design, type Planted, plant } from './plant.js';
import { type Random, seeded, times } from './random.js';

/** Each row has an entry on the diagonal that runs from corner to corner, and four more up to `width` past it. */
function band(rows: number, columns: number, width: number, random: Random): SparseMatrix {
  const M = new MatrixBuilder();
  for (let i = 0; i < rows; i++) {
    const first = Math.floor((i * columns) / rows);
    M.add(i, first, random.between(1, 2));
    for (const offset of times(4, () => 1 + random.below(width))) {
      if (first + offset < columns) M.add(i, first + offset, random.normal());
    }
  }
  return M.build(rows, columns);
}

/** Diagonally dominant and tridiagonal. */
function chainQuadratic(n: number, random: Random) {
  const entries = times(n, (i) => [i, i, random.between(2, 3)]);
  return quadratic({ Q: { entries: entries.concat(times(n - 1, (i) => [i + 1, i, random.between(-1, 1)])) } });
}

/** An LP or a QP in n ≥ 0 variables, with n/4 equalities and n/2 inequalities. A quarter of the bounds are active. */
export function bandedDesign(n: number, width: number, objective: 'linear' | 'quadratic', seed = 1): Design {
  const random = seeded(seed);
  const x = new Float64Array(n).map((_, i) => (i % 4 === 3 ? 0 : random.between(0.5, 1.5)));
  const [equalities, inequalities] = [Math.floor(n / 4), Math.floor(n / 2)];
  return {
    x,
    faces: [faces.orthant(inequalities, random)],
    G: band(inequalities, n, width, random),
    equalities: { A: band(equalities, n, width, random), y: random.normals(equalities) },
    lower: { bounds: new Float64Array(n), multipliers: x.map((value) => (value ? 0 : random.between(0.5, 1.5))) },
    ...(objective === 'quadratic' && { functions: [chainQuadratic(n, random)], weights: Float64Array.of(1) }),
  };
}

export const bandedProgram = (...shape: Parameters<typeof bandedDesign>): Planted => plant(bandedDesign(...shape));

/** Many small cones. The last variable moves every slack into its cone's interior, so the problem is strictly feasible. */
export function coneChain(cone: 'soc' | 'psd', count: number, size: number, n: number, seed = 1): Planted {
  const random = seeded(seed);
  const chain = times(count, () => faces[cone](size, random));
  const { dimension } = chain[0].cone;
  const centre = new Float64Array(dimension);
  chain[0].cone.interiorPoint(centre);
  const G = new MatrixBuilder();
  G.addBlock(0, 0, band(count * dimension, n - 1, 20, random));
  for (let i = 0; i < count * dimension; i++) if (centre[i % dimension]) G.add(i, n - 1, -centre[i % dimension]);
  return plant({ x: random.point(n), faces: chain, G: G.build(count * dimension, n) });
}

/** The max-cut bound of a sparse signed graph. The slack is a Laplacian whose null vector is the cut. */
export function maxCut(side: number, seed = 1): Planted {
  const random = seeded(seed);
  const cut = times(side, () => (-1) ** random.below(2));
  const slack = new Float64Array(triangleIndex(side, 0));
  const G = new MatrixBuilder();
  for (let i = 0; i < side; i++) {
    G.add(triangleIndex(i, i), i, -1);
    for (const j of times(Math.min(i, 3), () => random.below(i))) {
      const weight = random.between(0.5, 1.5);
      slack[triangleIndex(i, i)] += weight;
      slack[triangleIndex(j, j)] += weight;
      slack[triangleIndex(i, j)] -= Math.SQRT2 * weight * cut[i] * cut[j];
    }
  }
  const face = { cone: psd(side), slack, multiplier: outerSum(side, [cut], () => 1) };
  return plant({ x: random.point(side), faces: [face], G: G.build(slack.length, side) });
}
