import type { Barrier, Claim, Cone, Plugin, Problem, ReformulatingCone } from '@cocp/core';
import { limits } from '@cocp/core';
import { MatrixBuilder, maxAbs, readCount, triangleIndex } from '@cocp/core/data';
import { OrthogonalSolver } from '@cocp/linalg';
import { connectedBlocks } from './blocks.js';
import { FactoredNesterovTodd } from './factored-scaling.js';
import { HkmScaling } from './hkm-scaling.js';
import { logDetOracles } from './oracles.js';
import { reformulate } from './reformulate/index.js';
import { LARGEST_FACTORED, type MatrixCones } from './reformulate/stage.js';
import { RootNesterovTodd } from './root-scaling.js';

const selfScaled: Claim = { status: 'holds', reason: '−log det S is self-scaled' };
const conditions = {
  homogeneous: selfScaled,
  selfConcordant: selfScaled,
  consistent: selfScaled,
  positiveHessian: selfScaled,
};

/** Solvers find the dense QR here, so that programs without this cone do not carry it. */
const qr = { OrthogonalSolver };

function scalings(n: number): Pick<Barrier, 'createScaling' | 'createRootScaling'> {
  if (n <= LARGEST_FACTORED) return { createScaling: (copies) => new FactoredNesterovTodd(n, copies) };
  return {
    createScaling: (copies) => new HkmScaling(n, copies),
    createRootScaling: (copies) => new RootNesterovTodd(n, copies),
  };
}

/** One that has been given another barrier is left as it is. */
const cones: MatrixCones = { includes: (cone) => cone.barrier.conditions === conditions, ofSide: psd };
const reformulateMatrices = (problem: Problem, sparingly: boolean) => reformulate(problem, cones, sparingly);

/** The symmetric positive semidefinite matrices with `size` rows and columns. */
export function psd(size: number): Cone {
  readCount(size, 'size', 1, limits.side);
  const oracles = logDetOracles(size);
  const cone: ReformulatingCone = {
    type: 'psd',
    parameters: { size },
    key: `psd ${size}`,
    dimension: triangleIndex(size, 0),
    side: size,
    componentwise: size === 1,
    barrier: {
      name: '−log det S',
      nu: size,
      conditions,
      ...oracles,
      ...scalings(size),
      ...qr,
    },
    interiorPoint(out) {
      out.fill(0);
      for (let i = 0; i < size; i++) out[triangleIndex(i, i)] = 1;
    },
    containsDual: (z) => oracles.value(z) < Infinity,
    // S ↦ DSD, for a diagonal D.
    balance(sizes) {
      const root = (i: number) => 2 ** Math.round(Math.log2(sizes[triangleIndex(i, i)]) / 2);
      const largest = Math.sqrt(maxAbs(sizes)) || 1;
      const D = Array.from({ length: size }, (_, i) => 1 / (root(i) || largest));
      const map = new MatrixBuilder(sizes.length);
      for (let i = 0, p = 0; i < size; i++) for (let j = 0; j <= i; j++, p++) map.add(p, p, D[i] * D[j]);
      return map.build(sizes.length, sizes.length);
    },
    decompose(used) {
      const blocks = connectedBlocks(size, used);
      if (blocks.length === 1) return undefined;
      const parts = new Map<number, Cone>();
      return blocks.map(({ side, coordinates }) => {
        const part = parts.get(side) ?? psd(side);
        parts.set(side, part);
        return { cone: part, coordinates };
      });
    },
    reformulate: reformulateMatrices,
  };
  return cone;
}

export const plugin: Plugin = {
  cones: { psd: { fields: ['size'], decode: ({ size }) => psd(size as number) } },
  examples: () => [psd(1), psd(3), psd(LARGEST_FACTORED + 1)],
};
