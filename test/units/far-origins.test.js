// A shortfall that is within the tolerance of large constants, but plain to see in the units that the problem is written in.
import { abs, dot, minus, model, norm, pos, power, square, sum, sumSquares } from 'cocp';
import { describe, expect, test } from 'vitest';

const UNIX_TIME = 1.7e9;
const UNPROVED = /infeasible|inaccurate|failed/;

describe.each([2, 4, 8])('a power %d of the time from a far instant', (p) => {
  test.each([
    [1.1, 'bound'],
    [1.5, 'row'],
    [3, 'bound'],
    [3, 'row'],
  ])('is not at most 1 when that time is at least %d, by a %s', (least, form) => {
    const m = model();
    const t = m.variable('t', form === 'bound' ? { lower: UNIX_TIME + least } : {});
    if (form === 'row') m.constrain('late', t.atLeast(UNIX_TIME + least));
    m.constrain('cap', power(t.minus(UNIX_TIME), p).atMost(1));
    expect(m.solve().status).toMatch(UNPROVED);
    m.minimize(t);
    expect(m.solve().status).toMatch(UNPROVED);
  });
});

test.each([5, 500, 5e4])('far discs of radius %d that are 0.01 apart do not meet', (r) => {
  const m = model();
  const x = m.vector('x', 2);
  m.constrain('first', sumSquares(minus(x, [UNIX_TIME, 0])).atMost((r - 0.01) ** 2));
  m.constrain('second', sumSquares(minus(x, [UNIX_TIME + 1.2 * r, 1.6 * r])).atMost(r ** 2));
  m.minimize(dot([0.6, 0.8], x));
  expect(m.solve().status).toMatch(UNPROVED);
});

test.each([
  ['squares', (u) => square(pos(u))],
  ['sixth powers', (u) => power(abs(u), 6)],
])('%s of the time from two far instants, 2 apart, add up to 2', (_, penalty) => {
  const m = model();
  const t = m.variable('t');
  m.minimize(penalty(t.minus(UNIX_TIME)).plus(penalty(minus(UNIX_TIME + 2, t))));
  expect(m.solve().objective).toBeCloseTo(2, 4);
});

test.each([
  ['pos', pos],
  ['abs', abs],
  ['norm', (u) => norm([u, 0])],
])('the %s of a shortfall of 1 in five billion is 1, if it is called optimal', (_, size) => {
  const m = model();
  m.minimize(size(minus(5e9 + 1, sum(m.vector('x', 2, { lower: 0, upper: [2e9, 3e9] })))));
  const { status, objective } = m.solve();
  expect(status).toMatch(/optimal|inaccurate/);
  expect(objective).toBeCloseTo(1, status === 'optimal' ? 5 : 0);
});

test.each([1, 5])('supplies of billions that are %d short of the demands cannot meet them', (short) => {
  const supplies = [2_500_000_000, 3_551_838_731];
  const demands = [supplies[1] + short, supplies[0]];
  const m = model();
  const flows = m.matrix('flows', 2, 2, { lower: 0 });
  for (const i of [0, 1]) {
    m.constrain(`supply${i}`, sum(flows[i]).atMost(supplies[i]));
    m.constrain(`demand${i}`, flows[0][i].plus(flows[1][i]).atLeast(demands[i]));
  }
  m.minimize(sum(flows.flat()));
  expect(m.solve().status).toBe('infeasible');
});

test.each([2025, 45_000])('a schedule from %d with no slack is feasible, so a free gain is unbounded', (start) => {
  const m = model();
  const [first, last] = m.vector('times', 2);
  m.constrain('rows', [first.equals(start), last.atLeast(first.plus(1)), last.minus(first).atMost(1)]);
  m.maximize(m.variable('gain', { lower: 0 }));
  expect(m.solve().status).toBe('unbounded');
});
