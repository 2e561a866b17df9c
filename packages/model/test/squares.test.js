import { createModel } from '@cocp/model';
import { model, orthant, quadratic, quadraticForm, solve, square, sum, sumSquares } from 'cocp';
import { expect, test } from 'vitest';
import { expectNear, optimum } from './support.js';

const identity = (n) => ({ entries: Array.from({ length: n }, (_, i) => [i, i, 1]) });

test.each([
  ['sumSquares', sumSquares],
  ['square', (list) => sum(list.map(square))],
])('%s keeps its digits beside large constants', (_, squares) => {
  const m = model();
  const x = m.variable('x');
  m.minimize(squares([x.minus(1e9), x.minus(1e9 + 3), x.times(0).plus(2)]));
  const { functions, weights, constant, variableCount } = m.compile();
  const at = Float64Array.of(1e9 + 1);
  expect(variableCount).toBe(1);
  expect(functions.reduce((total, f, j) => total + weights[j] * f.value(at), constant)).toBe(9);
});

test('quadraticForm leaves constants in equalities, and Q as it is', () => {
  const m = model();
  const x = m.vector('x', 3);
  m.minimize(quadraticForm([x[0].minus(1e9), x[1].plus(2), x[2].times(3)], identity(3)));
  const { functions, b } = m.compile();
  const { Q, a, b: constant } = functions[0].quadratic;
  expect([[...Q.values], [...a], constant]).toEqual([[9, 1, 1], [0, 0, 0], 0]);
  expect([...b].map(Math.abs)).toEqual([1e9, 2]);
});

test('a shifted quadraticForm has the right value and dual', () => {
  const m = model();
  const x = m.variable('x');
  const y = m.variable('y');
  const form = quadraticForm(
    [x.minus(5), y.plus(1)],
    [
      [2, 1],
      [1, 2],
    ],
  );
  m.constrain('cap', x.atMost(3));
  m.minimize(form);
  // With u = x − 5, the best y leaves 1.5u².
  const solution = optimum(m);
  expectNear(
    [solution.objective, solution.value(form), solution.value(y), Math.abs(solution.dual('cap'))],
    [6, 6, 0, 6],
  );
});

test.each([
  ['ignores', ({ Q, factor, a, b }) => quadratic({ Q, factor, a, b })],
  ['refuses', (input) => quadratic(input.offset ? { unknown: 1 } : input)],
])('a kit whose quadratic %s offsets still works', (_, factory) => {
  const m = createModel({ solve, orthant, quadratic: factory });
  const x = m.variable('x');
  m.minimize(sumSquares([x.minus(1), x.minus(5)]));
  const solution = optimum(m);
  expectNear([solution.objective, solution.value(x)], [8, 3]);
});
