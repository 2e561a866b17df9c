import { orthant } from '@cocp/cone-orthant';
import { assess, createProblem } from '@cocp/core';
import { expect, test } from 'vitest';
import { propagateBounds } from '../src/recovery/propagate-bounds.js';

/** Stock grows by half each period from at most `unit`, and must end at `demand` times the most that it can be. */
function stock(periods, unit, demand) {
  const row = (t) => Array.from({ length: periods + 1 }, (_, j) => (j === t ? -1.5 : Number(j === t + 1)));
  return createProblem({
    variables: periods + 1,
    objective: {},
    bounds: { upper: [unit, ...Array(periods).fill(null)] },
    equalities: { A: Array.from({ length: periods }, (_, t) => row(periods - 1 - t)) },
    constraints: [
      { cone: orthant(1), h0: [-demand * unit * 1.5 ** periods], linear: [{ variable: periods, h: [-1] }] },
    ],
  });
}

test.each([1e-9, 1, 1e9])('a chain of implied bounds gives the one certificate, in units of %d', (unit) => {
  const problem = stock(12, unit, 1.1);
  const answer = propagateBounds(problem);
  const { z, upper } = answer.multipliers;
  expect(upper[0] / z[0]).toBeCloseTo(1.5 ** 12, 9);
  expect(assess(problem, answer).error).toBeLessThan(1e-12);
});

test.each([0.5, 1])('a demand of %d times the most gives none', (demand) => {
  expect(propagateBounds(stock(12, 0.1, demand))).toBeUndefined();
});
