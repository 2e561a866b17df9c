import { expect, test } from 'vitest';
import { geometricMean, median, profile } from '../src/report/statistics.js';
import { targets } from '../src/report/targets.js';
import { table } from '../src/report/text.js';
import { judge } from '../src/run/judge.js';

/** A number is the time of a right answer, and a word is a verdict. */
const file = (name, times) => ({
  set: 'set',
  name,
  file: name,
  runs: Object.fromEntries(
    Object.entries(times).map(([solver, time]) => [
      solver,
      typeof time === 'number' ? { verdict: 'solved', warm: time } : { verdict: time, warm: 0.5 },
    ]),
  ),
});
const firstTarget = (...cases) => targets({ cases, micro: [], timeLimit: 15.99 })[0];

test('means and medians', () => {
  expect(geometricMean([1, 4, 16])).toBeCloseTo(4, 12);
  expect(geometricMean([0, 0.08], 0.01)).toBeCloseTo(0.02, 12);
  expect([median([10, 2, 3]), median([10, 2, 3, 1])]).toEqual([3, 2.5]);
});

test('a profile counts ties for both, and never reaches a failure', () => {
  const cases = [
    file('a', { cocp: 1, scs: 4 }),
    file('b', { cocp: 6, scs: 3 }),
    file('c', { cocp: 2, scs: 2 }),
    file('d', { cocp: 9, scs: 'wrong' }),
    file('e', { cocp: 'failed', scs: 'limit' }),
  ];
  expect(profile(cases, ['cocp', 'scs'], 'warm').map(Object.values)).toEqual([
    ['cocp', 1, 0.6],
    ['cocp', 2, 0.8],
    ['scs', 1, 0.4],
    ['scs', 4, 0.6],
  ]);
});

test.each([
  [3, 1.5, '3× warm, 1.5× cold', true],
  [3, 0.5, '3× warm, 0.5× cold', false],
  [1.5, 1.5, '1.5× warm, 1.5× cold', false],
])('a set is held against clarabel warm and cold, on the files that both solve: %s, %s', (warm, cold, ratios, met) => {
  const runs = { cocp: { verdict: 'solved', warm: 1, cold: 1 }, clarabel: { verdict: 'solved', warm, cold } };
  const target = firstTarget(
    { ...file('a.mps', {}), runs },
    file('b.mps', { cocp: 1.99, clarabel: 'failed' }),
    file('c.mps', { cocp: 9, clarabel: 'unsupported' }),
  );
  expect(target).toMatchObject({ measured: `${ratios} on the 1 of 2 that both solve`, met });
});

test("csdp's failures cost it the limit but cannot meet a target", () => {
  const target = firstTarget(file('a.dat-s', { cocp: 4, csdp: 1 }), file('b.dat-s', { cocp: 0.125, csdp: 'failed' }));
  expect(target).toMatchObject({ measured: expect.stringMatching(/on all 2, 0.25× on the 1 that both/), met: false });
});

test('SDPA files count only where csdp takes over 0.2 s', () => {
  const target = firstTarget(file('a.dat-s', { cocp: 5, csdp: 0.1 }), file('b.dat-s', { cocp: 2, csdp: 4 }));
  expect(target).toMatchObject({ measured: '2× on all 1, 2× on the 1 that both solve', met: true });
});

test('one SDPA file that is over three times slower is named, and fails the target', () => {
  const target = firstTarget(file('a.dat-s', { cocp: 4, csdp: 1 }), file('b.dat-s', { cocp: 1, csdp: 100 }));
  expect(target).toMatchObject({ measured: expect.stringMatching(/below ⅓ on a.dat-s$/), met: false });
});

test('memory scales by what is used above the idle process', () => {
  const scaling = (name, warm, peakBytes) => ({
    set: 'scaling',
    name,
    runs: { cocp: { verdict: 'solved', warm, peakBytes, idleBytes: 50e6 } },
  });
  const target = firstTarget(scaling('banded-x1', 1, 60e6), scaling('banded-x10', 10, 180e6));
  expect(target).toMatchObject({ measured: '10× the time (10 s), 13× the memory (130 MB)', met: false });
});

test.each([
  ['optimal', 100.00005, 'solved'],
  ['inaccurate', 100, 'solved'],
  ['optimal', 100.001, 'failed'],
  ['inaccurate', 101, 'failed'],
  ['optimal', 101, 'wrong'],
  ['optimal', undefined, 'wrong'],
  ['infeasible', undefined, 'wrong'],
  ['limit', 100, 'limit'],
])('%s at %s, for an optimum of 100, is %s', (status, objective, verdict) => {
  expect(judge({ status, objective }, { status: 'optimal', objective: 100, tolerance: 1e-6 })).toBe(verdict);
});

test('names stay text in a table', () => {
  expect(table(['Name'], [['a|<b>\u001b']]).split('\n')[2]).toBe('| a\\|\\<b>  |');
});
