import {
  createProblem,
  equals,
  exp,
  expAffine,
  matmul,
  model,
  orthant,
  pathFollowing,
  plus,
  psd,
  quadratic,
  solve,
  sum,
  sumSquares,
} from 'cocp';
import { expect, test } from 'vitest';
import { attempt } from '../support/invariance.js';
import { farStrip, range } from '../support/models.js';
import { seeded } from '../support/random.js';

test.each([
  ['regularisationSearches', 'optimal', 'orthant', 'quadratic', ['shift'], 1],
  ['nullSpaceProbes', 'unbounded', 'soc', 'free exp', ['duplicates'], 1],
  ['centringSteps', 'optimal', 'orthant', 'quadratic', ['shift'], 63],
  ['extraCorrections', 'optimal', 'soc', 'low-rank', ['rows', 'shift'], 30],
  ['dualRepairs', 'optimal', 'psd', 'low-rank', ['rows', 'objective', 'shift'], 51],
  ['precisionRaises', 'infeasible', 'psd', 'quadratic', ['shift'], 1],
  ['retakenSteps', 'optimal', 'soc', 'quadratic', ['shift'], 1],
  ['recentrings', 'barely infeasible', 'psd', 'linear', ['shift'], 15],
  ['boundPropagations', 'unbounded', 'psd', 'free exp', [], 11],
  ['feasibilitySolves', 'unbounded', 'psd', 'linear', ['rows'], 44],
  ['raySolves', 'unbounded', 'lp4', 'linear', ['loose bounds'], 44],
])('a solve counts its %s, and ends right', (remedy, fate, cone, family, kinds, seed) => {
  const { faults, misses, result } = attempt({ fate, cone, family, kinds, seed }, 'auto');
  expect([...faults, ...misses]).toEqual([]);
  expect(result.details[remedy]).toBeGreaterThan(0);
});

test('loose bounds are put back when the optimum lies on them', () => {
  const { status, objective, result } = farStrip(0, 0.01, 1e9).solve();
  expect(status).toBe('optimal');
  expect(objective / 1e9).toBeCloseTo(1, 7);
  expect(result.details.boundRestorations).toBe(1);
});

test.each([
  [1e6, 'optimal'],
  [1e12, 'inaccurate'],
])('a square in units of %d is optimal as written, and %s once multiplied out', (unit, status) => {
  // The largest x with x² + (unit·y − 3)² ≤ 4 is 2.
  const diagonal = (entry) => ({
    entries: [
      [0, 0, 1],
      [1, 1, entry],
    ],
  });
  const [written, expanded] = [
    { factor: diagonal(unit), offset: [0, -3] },
    { Q: diagonal(unit ** 2), a: [0, -3 * unit], b: 4.5 },
  ].map((fields) => {
    const constraints = [{ cone: orthant(1), h0: [2], terms: [{ function: 0, h: [1] }] }];
    const objective = { sense: 'maximize', c: [1, 0] };
    return solve(createProblem({ variables: 2, objective, functions: [quadratic(fields)], constraints }));
  });
  expect([written.status, expanded.status]).toEqual(['optimal', status]);
  expect(expanded.message ?? 'offset').toContain('offset');
  for (const { objective, bound } of [written, expanded])
    expect([objective, bound]).toEqual([2, 2].map((value) => expect.closeTo(value, 8)));
});

test('a well-scaled problem needs no remedy', () => {
  const functions = [
    quadratic({
      factor: [
        [1, 0],
        [0, 1],
      ],
    }),
  ];
  const constraints = [{ cone: orthant(1), h0: [1], terms: [{ function: 0, h: [1] }] }];
  const { objective, details } = solve(
    createProblem({ variables: 2, objective: { c: [1, 1] }, functions, constraints }),
  );
  expect(objective).toBeCloseTo(-2, 7);
  expect(details).toBeUndefined();
});

test('a certificate that proves nothing still says how large a feasible point would have to be', () => {
  // x ≥ 1 and x ≤ 1e-12·y hold together only from y = 1e12.
  const m = model();
  const [x, y] = m.vector('v', 2);
  m.constrain('far', [x.atLeast(1), x.minus(y.times(1e-12)).atMost(0)]);
  const multipliers = {
    y: new Float64Array(0),
    z: Float64Array.of(1, 1),
    lower: new Float64Array(2),
    upper: new Float64Array(2),
  };
  const hasty = {
    ...pathFollowing(),
    *steps() {
      yield* [];
      return { answer: { kind: 'infeasible', x: new Float64Array(2), multipliers } };
    },
  };
  const { status, message } = solve(m.compile(), { solver: hasty });
  expect(status).toBe('failed');
  expect(message).toMatch(/No feasible point has all its variables smaller than 1e\+1[12]/);
});

test.each([0.01, 1])('linear rows that are %d apart are infeasible beside exponentials', (gap) => {
  const m = model();
  const [x, y] = m.vector('v', 2);
  m.constrain('rows', [x.plus(y).atMost(2), x.atLeast(1 + gap), y.atLeast(1)]);
  m.minimize(exp(x).plus(exp(y)));
  const { status, result } = m.solve();
  expect(status).toBe('infeasible');
  if (gap < 1) expect(result.details.scalarSolves).toBe(1);
});

test('dynamics whose coefficients span many orders need no second run', () => {
  const random = seeded(3);
  const spread = () => (random.uniform() - 0.5) * 10 ** (8 * random.uniform() - 9);
  for (let trial = 0; trial < 20; trial++) {
    const A = range(6).map((i) => range(6).map((j) => (i === j ? 0.95 : 0) + spread()));
    const B = range(6).map(() => [random.uniform() - 0.5, random.uniform() - 0.5]);
    const m = model();
    let state = range(6).map(() => 100 * spread());
    const costs = range(10).map((k) => {
      const [input, next] = [m.vector(`input${k}`, 2), m.vector(`state${k}`, 6)];
      m.constrain(`step${k}`, equals(next, plus(matmul(A, state), matmul(B, input))));
      state = next;
      return sumSquares([...input, ...next]);
    });
    m.minimize(sum(costs));
    const { status, result } = m.solve();
    expect([status, result.details?.recentrings]).toEqual(['optimal', undefined]);
  }
});

test('a certificate has no far tangent for an exponential that takes no part in it', () => {
  const exponents = [
    { a: [-0.75, -0.25, 0, -0.25, 0.5, 0.5, 0.25], b: -1.375 },
    { a: [0.25, -1, -0.75, 0, -0.75, -1, 1.25], b: -10.75 },
  ];
  const constraint = {
    cone: psd(2),
    h0: [
      [-1.171875, -0.0625],
      [-0.0625, -2.421875],
    ],
    linear: [
      {
        variable: 0,
        h: [
          [2.71875, 0],
          [0, 2.71875],
        ],
      },
      {
        variable: 1,
        h: [
          [0.90625, 0],
          [0, 0.90625],
        ],
      },
      {
        variable: 3,
        h: [
          [0.90625, 0],
          [0, 0.90625],
        ],
      },
      {
        variable: 4,
        h: [
          [-1.8125, 0],
          [0, -1.8125],
        ],
      },
      {
        variable: 5,
        h: [
          [-1.8125, 0],
          [0, -1.8125],
        ],
      },
      {
        variable: 6,
        h: [
          [-0.90625, 0],
          [0, -0.90625],
        ],
      },
    ],
    terms: [
      {
        function: 0,
        h: [
          [2.75, 1.5],
          [1.5, 1.5],
        ],
      },
      {
        function: 1,
        h: [
          [0.5625, -0.5625],
          [-0.5625, 0.5625],
        ],
      },
    ],
  };
  const problem = createProblem({
    variables: 7,
    objective: { c: [1.25, 1.5, 1.25, -0.25, 1, 1.25, -0.75], constant: 0 },
    bounds: { lower: [-2.5, -5, -5, -5, -4.5, -2, 1], upper: [1.5, -1, -1, -1, -0.5, 2, 5] },
    functions: exponents.map((fields) => expAffine(fields)),
    constraints: [constraint, constraint],
  });
  const { status, duals } = solve(problem, { solver: 'irimai' });
  expect(status).toBe('infeasible');
  expect(Math.max(...duals.tangents.flat().map(Math.abs))).toBeLessThan(10);
});
