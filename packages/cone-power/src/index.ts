import { type Cone, InvalidInputError, type Plugin } from '@cocp/core';
import { MatrixBuilder, readNumber } from '@cocp/core/data';
import { PowerBarrier } from './barrier.js';
import { dualRatio } from './conjugate.js';

/** {(x, y, z) : x^α·y^(1 − α) ≥ |z|, x ≥ 0, y ≥ 0}, for 0 < α < 1. */
export function powerCone(alpha: number): Cone {
  if (!(readNumber(alpha, 'alpha') > 0 && alpha < 1)) {
    throw new InvalidInputError('alpha', `expected a number strictly between 0 and 1, found ${alpha}`);
  }
  return {
    type: 'power',
    key: `power ${alpha}`,
    parameters: { alpha },
    dimension: 3,
    barrier: new PowerBarrier(alpha),
    interiorPoint(out) {
      out[0] = Math.sqrt(1 + alpha);
      out[1] = Math.sqrt(2 - alpha);
      out[2] = 0;
    },
    containsDual: (z) => dualRatio(alpha, z) < 1,
    // (x, y, z) ↦ (ax, by, a^α·b^(1 − α)·z).
    balance([x, y]) {
      if (!(x > 0 && y > 0)) return undefined;
      const map = new MatrixBuilder(3);
      for (const [i, size] of [x, y, x ** alpha * y ** (1 - alpha)].entries()) map.add(i, i, 1 / size);
      return map.build(3, 3);
    },
  };
}

export const plugin: Plugin = {
  cones: { power: { fields: ['alpha'], decode: ({ alpha }) => powerCone(readNumber(alpha, 'alpha')) } },
  examples: () => [0.1, 0.5, 0.75].map((alpha) => powerCone(alpha)),
};
