// An optimum counts as 0 beside the variables' units. These problems have units that are hard to read from their data.
import { assess } from '@cocp/core';
import {
  abs,
  createProblem,
  diag,
  dot,
  entropy,
  log,
  logDet,
  logSumExp,
  matmul,
  matrix,
  matrixFrac,
  minus,
  model,
  norm,
  orthant,
  power,
  quadratic,
  relativeEntropy,
  solve,
  square,
  sum,
  sumSquares,
  trace,
  transpose,
  verify,
} from 'cocp';
import { describe, expect, test } from 'vitest';
import { range } from '../support/models.js';
import { minusLog, xLogX } from '../support/strangers.js';

const NATIVE = { nativeFunctions: true };

function expectOptimum({ status, message, objective }, optimum, unit = Math.abs(optimum)) {
  expect(status, message).toBe('optimal');
  expect(Math.abs(objective - optimum) / unit, `${objective}, ${optimum}`).toBeLessThan(1e-6);
}

/** The information about a straight line, from weights on 21 points of an interval. Half belongs on each end. */
function lineDesign(from, to) {
  const V = range(21).map((i) => [1, from + ((to - from) * i) / 20]);
  const m = model();
  const weights = m.vector('weights', 21, { lower: 0 });
  m.constrain('whole', sum(weights).equals(1));
  return { m, information: matmul(transpose(V), matmul(diag(weights), V)) };
}

function ellipseInPentagon(radius, centre) {
  const m = model();
  const [d, B] = [m.vector('d', 2), m.symmetric('B', 2)];
  const normals = range(5).map((i) => [Math.cos, Math.sin].map((part) => part(0.3 + 0.4 * Math.PI * i)));
  const limit = (a) => radius + (a[0] + a[1]) * centre;
  m.constrain(
    'inside',
    normals.map((a) => norm(matmul(B, a)).plus(dot(a, d)).atMost(limit(a))),
  );
  m.maximize(logDet(B));
  return m;
}

describe('a log-determinant', () => {
  test.each([
    [0, 1e-3],
    [-1, 1],
    [1980, 2020],
    [0, 3e5],
    [0, 1e9],
  ])('gives the D-optimal design on [%d, %d]', (from, to) => {
    const { m, information } = lineDesign(from, to);
    m.maximize(logDet(information));
    expectOptimum(m.solve(), 2 * Math.log((to - from) / 2), 1);
  });

  test.each([1000, 10])('gives the incircle of radius %d at map coordinates', (radius) => {
    expectOptimum(ellipseInPentagon(radius, 5e6).solve(), 2 * Math.log(radius));
  });

  test.each([
    [3e5, 15, 0.01],
    [1e-6, 1e-6, 1e-6],
    [1e6, 1e6, 1e6],
  ])('gives the precision matrix for deviations of %d, %d and %d', (...deviations) => {
    const S = deviations.map((a, i) => deviations.map((b, j) => a * b * (i === j ? 1 : 0.5)));
    const m = model();
    const P = m.symmetric('P', 3);
    m.maximize(logDet(P).minus(dot(S, P)));
    expectOptimum(m.solve(), Math.LN2 - 2 * Math.log(deviations.reduce((a, b) => a * b)) - 3);
  });
});

test.each([1e-6, 1, 1e6, 1e9])('the least variance of a slope on [0, %d] is not 0', (length) => {
  const { m, information } = lineDesign(0, length);
  m.minimize(matrixFrac([0, 1], information));
  expectOptimum(m.solve(), 4 / length ** 2);
});

test.each([
  [1e6, 1e-6],
  [1, 1e-9],
  [1e-9, 1e9],
])('the least corner of a semidefinite matrix with the other entries %d and %d', (between, other) => {
  const m = model();
  const corner = m.variable('corner');
  const rows = [
    [corner, between],
    [between, other],
  ];
  m.constrain('semidefinite', matrix(rows).atLeast(0));
  m.minimize(corner);
  expectOptimum(m.solve(), between ** 2 / other);
});

test.each([
  [3, 1e6],
  [5, 1000],
  [7, 300],
])('powers of degree %i share a load of about %d in proportion to the capacities', (p, size) => {
  const capacities = [size, 2 * size, 1.5 * size];
  const m = model();
  const x = m.vector('x', 3, { lower: 0 });
  m.constrain('load', sum(x).equals(9 * size));
  const prices = capacities.map((capacity) => capacity ** (1 - p));
  m.minimize(dot(prices, power(x, p)));
  expectOptimum(m.solve(), 4.5 * size * 2 ** p);
});

describe.each([1e-6, 1e-12, 1e-15])('a function with a domain, whose minimiser is %d from the edge', (size) => {
  const alone = (f, c) =>
    createProblem({ variables: 1, functions: [f], objective: { c: [c], terms: [{ function: 0, weight: 1 }] } });

  test('−log x', () => {
    const problem = alone(minusLog(0), 1 / size);
    const result = solve(problem, NATIVE);
    expectOptimum(result, 1 - Math.log(size));
    const x = 2000 * size;
    const claim = { ...result, x: Float64Array.of(x), objective: 2000 - Math.log(x) };
    expect(verify(problem, claim).verified).toBe(false);
  });

  test('x log x', () => expectOptimum(solve(alone(xLogX(0), -1 - Math.log(size)), NATIVE), -size));

  test('−log x in a constraint', () => {
    const terms = range(3).map((j) => ({ function: j, h: [1] }));
    const problem = createProblem({
      variables: 3,
      functions: range(3).map((j) => minusLog(j)),
      objective: { c: [1, 2, 4] },
      constraints: [{ cone: orthant(1), h0: [-3 * Math.log(size)], terms }],
    });
    expectOptimum(solve(problem, NATIVE), 6 * size);
  });
});

describe('an optimum of exactly 0 needs no second run', () => {
  const expectZero = (m) => {
    const solution = m.solve();
    expectOptimum(solution, 0, 1e-2);
    expect(solution.result.details?.recentrings).toBeUndefined();
  };
  const ofEqualShares = {
    log: (m, x) => [m.maximize(sum(log(x))), x.length],
    entropy: (m, x) => [m.maximize(sum(entropy(x))), x.length],
    relativeEntropy: (m, x) => [m.minimize(sum(relativeEntropy(x, 1 / x.length))), 1],
    logSumExp: (m, x) => [m.minimize(logSumExp(x)), -x.length * Math.log(x.length)],
  };

  test.each(Object.keys(ofEqualShares).flatMap((name) => [4, 30].map((n) => [name, n])))('%s of %i', (name, n) => {
    const m = model();
    const x = m.vector('x', n);
    const [, total] = ofEqualShares[name](m, x);
    m.constrain('total', sum(x).equals(total));
    expectZero(m);
  });

  test.each([1, 2, 12])('logDet of side %i', (side) => {
    const m = model();
    const X = m.symmetric('X', side);
    m.constrain('total', trace(X).equals(side));
    m.maximize(logDet(X));
    expectZero(m);
  });

  test('the unit incircle', () => expectZero(ellipseInPentagon(1, 0)));
});

describe.each([1, 1e-9])('with costs in units of %d, a weak square', (unit) => {
  // Alone it would stop y at 2.5e8.
  const LIMITS = {
    'a bound': (m) => m.variable('x', { lower: -1e-3, upper: 1e-3 }),
    'a cone': (m, x = m.variable('x')) => {
      m.constrain('limit', norm([x, 0]).atMost(1e-3));
      return x;
    },
    'another variable': (m, x = m.variable('x', { lower: -1e9 })) => {
      m.constrain('limit', x.atMost(m.variable('stock', { upper: 1e-3 })));
      return x;
    },
  };

  test.each(Object.keys(LIMITS))('does not make 0 of an optimum that %s keeps small', (limit) => {
    const m = model();
    const [x, y] = [LIMITS[limit](m), m.variable('y', { lower: -1e9 })];
    m.constrain('yield', y.atMost(x.times(2)));
    m.maximize(dot([-1, 5, -1e-8], [x, y, square(y)]).times(unit));
    for (const solver of ['auto', 'irimai']) expectOptimum(m.solve({ solver }), 0.009 * unit);
  });

  test('does not excuse a violation of a row without a constant', () => {
    const problem = createProblem({
      variables: 2,
      objective: { c: [-1870 * unit, 0], terms: [{ function: 0, weight: 1e-3 * unit }] },
      bounds: { lower: [-Infinity, 0] },
      functions: [quadratic({ factor: [[0.09, 0.27]], offset: [2] })],
      constraints: [
        {
          cone: orthant(2),
          h0: [10, 0],
          linear: [
            { variable: 0, h: [1.5, 0.7] },
            { variable: 1, h: [-0.1, 0.4] },
          ],
        },
      ],
    });
    expectOptimum(solve(problem), 2e-3 * unit);
    const duals = { constraints: [[0, ((1870 - 1.8e-4) / 0.7) * unit]], lower: [0, 1068.5718657 * unit] };
    expect(verify(problem, { status: 'optimal', x: [5e-5, 0], duals }).verified).toBe(false);
  });
});

test.each([3, 3e6, 3e-9])('the norm of a matrix that can be fitted exactly, at %d, is 0', (target) => {
  const m = model();
  const [x, size] = [m.variable('x'), m.variable('size')];
  const error = x.times(0.7).minus(target);
  m.constrain(
    'norm',
    matrix([
      [size, error],
      [error, size],
    ]).atLeast(0),
  );
  m.minimize(size);
  expectOptimum(m.solve(), 0, 1e-4 * target);
});

describe.each([
  [3, 100, 1e-3],
  [4, 100, 1e-4],
  [5, 100, 0.01],
  [8, 1000, 0.1],
  [20, 1, 0.1],
])('a power %d of the distance from %d', (p, centre, d) => {
  const penalty = (u) => power(abs(u), p);

  test(`is not taken for 0 when that distance is ${d}`, () => {
    const m = model();
    const x = m.variable('x');
    m.minimize(penalty(x.minus(centre - d)).plus(penalty(x.minus(centre + d))));
    expectOptimum(m.solve(), 2 * d ** p);
  });

  test('is not let past a cap of half its least value', () => {
    const m = model();
    const y = m.variable('y', { upper: d ** p / 2 });
    m.constrain('cap', penalty(m.variable('x', { lower: centre + d }).minus(centre)).atMost(y));
    for (const solver of ['auto', 'irimai']) expect(m.solve({ solver }).status).not.toBe('optimal');
  });
});

test.each([1, 10])('the least circle of radius %d round points on a map is found from squared distances', (radius) => {
  const m = model();
  const [centre, squared] = [m.vector('centre', 2), m.variable('squared')];
  for (const [east, north] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0.3, -0.6],
  ])
    m.constrain(
      `at ${east} ${north}`,
      sumSquares(minus(centre, [5e5 + radius * east, 4.2e6 + radius * north])).atMost(squared),
    );
  m.minimize(squared);
  expectOptimum(m.solve(), radius ** 2);
});

test('a bound holds at an optimum that is well beyond the point where its slopes were priced', () => {
  const problem = createProblem({
    variables: 1,
    objective: { c: [-1] },
    constraints: [{ cone: orthant(1), h0: [5000], linear: [{ variable: 0, h: [1] }] }],
  });
  const [y, z, none] = [[], [1 - 5e-9], [0]].map((values) => Float64Array.from(values));
  const multipliers = { y, z, lower: none, upper: none };
  const { residuals, safeBound } = assess(problem, { kind: 'solution', x: Float64Array.of(1000), multipliers });
  expect(residuals.dual).toBeLessThan(1e-8);
  expect(safeBound).toBeLessThanOrEqual(-5000);
  expect(safeBound).toBeGreaterThan(-5000.001);
});
