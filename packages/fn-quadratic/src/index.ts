import type { Plugin } from '@cocp/core';
import { quadratic } from './quadratic.js';
import { Quadratic } from './quadratic-function.js';
import { FIELDS, readQuadratic } from './read.js';

export { leastMultiple } from './least-multiple.js';
export type { QuadraticFunction, QuadraticInput } from './quadratic.js';
export { quadratic };

export const plugin: Plugin = {
  functions: {
    quadratic: {
      fields: FIELDS,
      decode: (fields, { variableCount }) => new Quadratic(readQuadratic(fields, variableCount)),
    },
  },
  examples: () => [
    quadratic({
      Q: [
        [2, -1, 0],
        [-1, 2, 1],
        [0, 1, 3],
      ],
      a: [1, 0, -2],
      b: 0.5,
    }),
    quadratic({
      factor: [
        [1, 2, 0, -1],
        [0, 1, 0, 3],
      ],
      a: [0, 1, 0, 0],
    }),
    quadratic({ a: [1, -1], b: 2 }),
    quadratic({
      factor: [
        [1, 2, 0],
        [2, 4, 0],
        [0, 1, -1],
      ],
      offset: [1, -3, 0.5],
      a: [0, 0, 1],
    }),
  ],
};
