// Rows whose large constants cancel, and capacities or penalties that only stand for "large".
import {
  abs,
  atMost,
  createProblem,
  dot,
  equals,
  expAffine,
  minus,
  model,
  norm,
  orthant,
  plus,
  power,
  prepare,
  solve,
  sum,
  verify,
} from 'cocp';
import { describe, expect, test } from 'vitest';

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const expectRelative = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);

/** Jobs whose order big-M rows decide, with each switch held at 1. The least makespan is the sum of their lengths. */
function schedule(lengths, M, release = 0) {
  const m = model();
  const [starts, end] = [m.vector('starts', lengths.length, { lower: release }), m.variable('end')];
  m.constrain('finished', atMost(plus(starts, lengths), end));
  for (let i = 1; i < lengths.length; i++) {
    const ordered = m.variable(`ordered${i}`, { lower: 0, upper: 1 });
    m.constrain(`order${i}`, [
      ordered.atLeast(1),
      starts[i - 1].plus(lengths[i - 1]).atMost(starts[i].plus(minus(1, ordered).times(M))),
      starts[i].plus(lengths[i]).atMost(starts[i - 1].plus(ordered.times(M))),
    ]);
  }
  m.minimize(end.minus(release));
  return { m, end };
}

describe.each([
  [1e7, 1],
  [1e8, 1],
  [1e9, 10],
  [1e10, 1],
  [1e6, 1e-3],
])('a big M of %d beside jobs of %d', (M, length) => {
  test.each([2, 12])('does not let %d jobs overlap', (count) => {
    const lengths = list(count, (i) => length * (1 + (i % 3)));
    const { status, objective } = schedule(lengths, M).m.solve();
    // Past this, the last digit of M can be worth more than the tolerance allows.
    if (M / length <= 1e8) expect(status).toBe('optimal');
    expect(status).toMatch(/optimal|inaccurate/);
    const truth = lengths.reduce((total, value) => total + value);
    if (status === 'optimal' || M / length <= 1e9) expectRelative(objective, truth, 1e-6);
  });

  test('does not hide a deadline that cannot be met', () => {
    const { m, end } = schedule([length, length], M);
    m.constrain('deadline', end.atMost(1.5 * length));
    expect(m.solve().status).not.toBe('optimal');
  });
});

test('jobs that are released in Unix time take as long as ever', () => {
  const lengths = list(58, (i) => 1 + ((7 * i) % 20));
  const { status, objective } = schedule(lengths, 1e3, 1.7e9).m.solve();
  expect(status).toBe('optimal');
  expectRelative(objective, 609, 1e-7);
});

test.each([1.1, 1.5])('a ball of the norm %d has its size at map coordinates', (p) => {
  // By Hölder's inequality, the least a·u over the unit ball is minus the dual norm of a.
  const [a, q] = [list(60, (i) => Math.sin(i + 1)), p / (p - 1)];
  const m = model();
  const u = minus(
    m.vector('x', 60),
    list(60, (i) => 5e6 + i),
  );
  m.constrain('ball', norm(u, p).atMost(1));
  m.minimize(dot(a, u));
  const { status, objective } = m.solve();
  expect(status).toBe('optimal');
  expectRelative(objective, -(a.reduce((total, value) => total + Math.abs(value) ** q, 0) ** (1 / q)), 1e-6);
});

test.each([1e6, 1e9])('forbidden pairs at a cost of %d do not lift the bound over the best assignment', (M) => {
  const m = model();
  const x = m.matrix('x', 4, 4, { lower: 0 });
  for (const axis of [0, 1]) m.constrain(`once${axis}`, equals(sum(x, { axis }), 1));
  m.minimize(dot([3, 3, M, M, 1, 6, M, 1, 2, 1, 3, M, 6, 9, M, 9], x.flat()));
  const { status, objective, bound, result } = m.solve();
  expect([status, verify(m.compile(), result).verified]).toEqual(['optimal', true]);
  expect(bound).toBeLessThan(13 * (1 + 1e-8));
  expectRelative(objective, 13, 1e-7);
});

test.each([1e4, 1e5, 1e6, 3e6, 1e7, 1e9])(
  'a cycle of negative cost is unbounded beside capacities of %d',
  (capacity) => {
    const A = [
      [1, 0, -1, 1, 0, -1],
      [-1, 1, 0, -1, 1, 0],
      [0, -1, 1, 0, -1, 1],
    ];
    const bounds = { lower: list(6, () => 0), upper: list(6, (j) => (j < 3 ? capacity : Infinity)) };
    const objective = { c: [11, 5, 18, 1, 2, -4] };
    const { status, ray } = solve(
      createProblem({ variables: 6, objective, equalities: { A, b: [-12, 3, 9] }, bounds }),
    );
    expect([status, ...ray]).toEqual(['unbounded', ...[0, 0, 0, 1, 1, 1].map((entry) => expect.closeTo(entry, 6))]);
  },
);

test.each([
  [5, 1e-6],
  [10, 1e-3],
  [20, 1e-2],
])('a ball of the norm %d misses a half-plane that leans by %d', (p, lean) => {
  const m = model();
  const x = m.vector('x', 2);
  m.constrain('both', [norm(x, p).atMost(1), dot([1, lean], x).atLeast(1.5)]);
  m.minimize(x[0]);
  expect(m.solve().status).toBe('infeasible');
});

test('a function whose weights have been set to 0 may overflow', () => {
  const problem = createProblem({
    variables: 1,
    objective: { c: [-1], terms: [{ function: 0, weight: 1 }] },
    functions: [expAffine({ a: [1] })],
    bounds: { lower: [0], upper: [1000] },
    constraints: [{ cone: orthant(1), h0: [5], terms: [{ function: 0, h: [1] }] }],
  });
  const { status, objective } = prepare(problem)
    .update({ weights: [0], H: [0] })
    .solve();
  expect([status, objective]).toEqual(['optimal', expect.closeTo(-1000, 5)]);
});

describe('constraints without an interior are not called infeasible', () => {
  const FAR = [2025, 1e6, 1e7, 1.7e9];

  test.each(FAR.flatMap((start) => ['equality', 'bounds'].map((by) => [start, by])))(
    'events from %d, held by %s',
    (start, by) => {
      for (const count of [2, 3, 8]) {
        const m = model();
        const t = m.vector(
          't',
          count,
          by === 'bounds' ? { lower: start, upper: list(count, (i) => (i ? Infinity : start)) } : {},
        );
        if (by === 'equality') m.constrain('start', t[0].equals(start));
        m.constrain(
          'gaps',
          list(count - 1, (i) => t[i + 1].atLeast(t[i].plus(1))),
        );
        m.constrain('span', t[count - 1].minus(t[0]).atMost(count - 1));
        expect(m.solve().status).not.toBe('infeasible');
        m.maximize(m.variable('free', { lower: 0 }));
        expect(m.solve().status).toMatch(/unbounded|failed/);
      }
    },
  );

  test.each(FAR)('a ledger that opens at %d, with a total that follows from its days', (opening) => {
    const m = model();
    const b = m.vector('b', 6, { lower: 0 });
    m.constrain('days', [b[0].equals(opening), ...list(5, (i) => b[i + 1].equals(b[i].plus(7)))]);
    m.constrain('total', b[5].minus(b[3]).equals(14));
    expect(m.solve().status).not.toBe('infeasible');
  });
});

test.each([
  [2025, 5],
  [5e5, 3],
])('a power that is measured from %d keeps to its cap', (origin, p) => {
  const m = model();
  m.constrain('cap', power(m.variable('x', { lower: origin + 3 }).minus(origin), p).atMost(1));
  expect(m.solve().status).toBe('infeasible');
  m.maximize(m.variable('free', { lower: 0 }));
  expect(m.solve().status).toBe('infeasible');
});

test('an optimum that its bound shows to be positive is not taken for 0', () => {
  const m = model();
  const x = m.variable('x');
  m.minimize(sum([1.7e9, 1.7e9 + 120].map((end) => power(abs(x.minus(end)), 1.5))));
  expectRelative(m.solve().objective, 2 * 60 ** 1.5, 1e-3);
});

test('a shortfall of 1 in a billion is found, and cannot be budgeted away', () => {
  const [parts, total] = [[5e8, 710_367_746], 1_210_367_746];
  const [short, over] = [model(), model()];
  short.minimize(abs(minus(total + 1, sum(short.vector('x', 2, { lower: 0, upper: parts })))));
  expectRelative(short.solve().objective, 1, 1e-6);
  const x = over.vector('x', 2, { lower: parts });
  over.constrain('budget', sum(x).atMost(total - 1));
  over.maximize(x[0]);
  expect(over.solve().status).toBe('infeasible');
});
