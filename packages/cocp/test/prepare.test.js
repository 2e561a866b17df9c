import {
  createProblem,
  expAffine,
  InvalidInputError,
  orthant,
  prepare,
  psd,
  quadratic,
  solve,
  updateProblem,
  verify,
} from 'cocp';
import { describe, expect, test } from 'vitest';
import { falseClaims } from '../../../test/support/checker.js';
import { disguise } from '../../../test/support/disguise.js';
import { CONES, FATES, knownProblem } from '../../../test/support/known.js';
import { planted } from '../../../test/support/planted.js';
import { seeded } from '../../../test/support/random.js';

const identity = [
  [1, 0],
  [0, 1],
];

/** Minimises c·x + ½‖x‖² on the line x₀ + x₁ = 2, with x₀ ≤ 5 and 0 ≤ 1. */
const line = () =>
  createProblem({
    variables: 2,
    objective: { c: [0, 0], terms: [{ function: 0, weight: 1 }] },
    functions: [quadratic({ factor: identity })],
    equalities: { A: [[1, 1]], b: [2] },
    constraints: [
      { name: 'cap', cone: orthant(1), h0: [5], linear: [{ variable: 0, h: [1] }] },
      { cone: orthant(1), h0: [1] },
    ],
  });

const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe('a prepared solver', () => {
  test.each([
    [{}, [1, 1], 1],
    [{ c: [2, 0], constant: 3 }, [0, 2], 5],
    [{ b: [4] }, [2, 2], 4],
    [{ weights: [3] }, [1, 1], 3],
    [{ h0: [0, 1] }, [0, 2], 2],
    [{ h0: { cap: [-1] } }, [-1, 3], 5],
    [{ h0: { 0: [-1] } }, [-1, 3], 5],
    [{ lower: [3, null] }, [3, -1], 5],
    [{ lower: [3, null], upper: [3, null] }, [3, -1], 5],
    [{ A: [[2, 0]] }, [1, 0], 0.5],
    [{ A: [0, 1] }, [0, 2], 2],
    [{ G: [10] }, [0.5, 1.5], 1.25],
    [{ functions: [quadratic({ factor: identity, offset: [-2, 0] })] }, [2, 0], 0],
  ])('follows the change %j', (changes, x, objective) => {
    const solver = prepare(line());
    solver.solve();
    const result = solver.update(changes).solve();
    expect([result.status, result.objective, ...result.x]).toEqual(['optimal', ...near([objective, ...x])]);
  });

  test.each([
    [{ c: [1] }, /^c: .*2/],
    [{ c: [1, 1], b: [Number.NaN] }, /^b\[0\]/],
    [{ h0: { cup: [1] } }, /^h0: no constraint .*"cup"/],
    [{ h0: { cap: [1, 2] } }, /^h0\["cap"\]/],
    [{ G: identity }, /^G\[1\]\[1\]: .*pattern/],
    [{ weights: [-1] }, /weight/],
    [{ functions: [] }, /^functions: expected 1/],
    [{ cost: [1, 1] }, /cost/],
  ])('refuses %j, and stays as it was', (changes, message) => {
    const solver = prepare(line());
    const { problem } = solver;
    expect(() => solver.update(changes)).toThrow(InvalidInputError);
    expect(() => solver.update(changes)).toThrow(message);
    expect(solver.problem).toBe(problem);
    expect(solver.solve().objective).toBeCloseTo(1, 7);
  });

  test('goes through infeasible numbers and back, and leaves earlier results alone', async () => {
    const solver = prepare(line());
    const first = solver.solve();
    const copy = structuredClone(first);
    const none = solver.update({ h0: { 1: [-1] } }).solve({ start: first });
    expect([none.status, verify(solver.problem, none).verified]).toEqual(['infeasible', true]);
    expect((await solver.update({ h0: [5, 1], b: [4] }).solveAsync({ start: none })).objective).toBeCloseTo(4, 6);
    expect(first).toEqual(copy);
  });

  test('analyses a pattern once, and lets a solve override its options', () => {
    const cache = {};
    const solver = prepare(line(), { cache, maxIterations: 0 });
    expect(solver.solve().status).toBe('limit');
    for (const b of [3, 4, 5]) expect(solver.update({ b: [b] }).solve({ maxIterations: 50 }).status).toBe('optimal');
    expect(cache.hits).toBe(2);
  });
});

describe('a solve in the memory of an earlier one', () => {
  const outcome = ({ status, iterations, x, duals }) => ({ status, iterations, x, duals });
  const times = (values, factor) => values.map((value, i) => value * (1 + factor * Math.sin(i + 1)));

  test.each(['orthant', 'soc', 'psd', 'lp4'])('equals a fresh solve to the last digit, in the %s cone', (cone) => {
    const { problem } = planted({ cone, fn: 'quadratic', equalities: 1 });
    const { c, b, h0, A, G, H } = problem;
    const solver = prepare(problem);
    const series = [
      ...[0, 0.01, 0.02, 0.03].map((factor) => ({ c: times(c, factor), b: times(b, factor), h0: times(h0, factor) })),
      ...Object.entries({ A, G, H }).map(([name, { values }]) => ({ [name]: times(values, 0.01) })),
      { h0: h0.map((value) => -1e3 * Math.abs(value)) },
      { h0 },
      { c: c.map((value) => 1e6 * value) },
      { lower: c.map(() => -100) },
      { lower: c.map(() => -90) },
    ];
    for (const changes of series)
      expect(outcome(solver.update(changes).solve())).toEqual(outcome(solve(solver.problem)));
  });

  test.each([
    ['dense', 12],
    ['sparse', 2],
  ])('follows matrices that change the units of the variables, under %s squares', (_, width) => {
    const { list, normal, uniform } = seeded(width);
    const row = (first) => list(12, (j) => ((j + 12 - first) % 12 < width ? normal() : 0));
    const squares = () => quadratic({ factor: list(12, row), offset: list(12) });
    const linear = list(12, (variable) => ({ variable, h: list(3) }));
    const problem = createProblem({
      variables: 12,
      objective: { c: list(12), terms: [{ function: 0, weight: 1 }] },
      functions: [squares(), squares()],
      equalities: { A: [list(12)], b: [0] },
      constraints: [{ cone: orthant(3), h0: [90, 90, 90], linear, terms: [{ function: 1, h: [1, 2, 3] }] }],
    });
    const solver = prepare(problem);
    for (const name of ['A', 'A', 'A', 'G', 'H', 'G', 'A', 'H']) {
      const values = problem[name].values.map((value) => value * 10 ** (name === 'H' ? -uniform() : 4 * uniform() - 2));
      const found = outcome(solver.update({ [name]: values }).solve());
      expect(found).toEqual({ ...outcome(solve(solver.problem)), status: 'optimal' });
    }
  });

  test('equals a fresh solve when a function that fills that memory must be scaled again', () => {
    const n = 400;
    const { list } = seeded(3);
    const band = list(n, (i) => list(Math.min(i, 40) + 1, (k) => [i, i - k, k === 0 ? 100 : 1])).flat();
    const problem = createProblem({
      variables: n,
      objective: { c: list(n), terms: [{ function: 0, weight: 1 }] },
      functions: [quadratic({ Q: { entries: band } })],
      equalities: { A: [list(n)], b: [1] },
    });
    const solver = prepare(problem);
    for (const factor of [1, 1, 1e3, 1e-3]) {
      const found = outcome(solver.update({ A: problem.A.values.map((value) => factor * value) }).solve());
      expect(found).toEqual({ ...outcome(solve(solver.problem)), status: 'optimal' });
    }
  });

  test('stays apart from a solve that starts in the middle of it, and from those of other solvers', () => {
    const solvers = Array.from({ length: 7 }, () => prepare(line()));
    for (const b of [2, 2.125, 2.25, 2.375]) {
      for (const solver of [...solvers, solvers[6], solvers[6]]) {
        const inner = [];
        const onStep = () => inner.push(solver.update({ b: [b + 0.25] }).solve().objective);
        expect(solver.update({ b: [b] }).solve({ onStep }).objective).toBeCloseTo(b ** 2 / 4, 7);
        expect(inner).toEqual(near(inner.map(() => (b + 0.25) ** 2 / 4)));
      }
    }
  });
});

test('updateProblem copies its input, and leaves the original alone', () => {
  const [original, b] = [line(), Float64Array.of(4)];
  const updated = updateProblem(original, { b });
  b[0] = 0;
  expect([updated, original].map((problem) => solve(problem).objective)).toEqual(near([4, 1]));
});

test("a problem's arrays that were written between solves are read again", () => {
  const problem = line();
  const first = solve(problem);
  problem.b[0] = 4;
  expect(verify(problem, first).verified).toBe(false);
  expect(solve(problem).objective).toBeCloseTo(4, 6);
});

test('a matrix constant is replaced as a matrix', () => {
  // The least t with tI − M ⪰ 0 is M's largest eigenvalue.
  const times = (factor) => identity.map((row) => row.map((value) => factor * value));
  const constraints = [{ name: 'M', cone: psd(2), h0: times(-1), linear: [{ variable: 0, h: times(-1) }] }];
  const solver = prepare(createProblem({ variables: 1, objective: { c: [1] }, constraints }));
  const M = [
    [-2, 1],
    [1, -2],
  ];
  expect([solver.solve(), solver.update({ h0: { M } }).solve()].map(({ x }) => x[0])).toEqual(near([1, 3]));
});

describe('a warm start', () => {
  const settings = [
    ...['orthant', 'soc', 'psd', 'lp4'].map((cone) => ({ cone, fn: 'quadratic' })),
    { cone: 'orthant', fn: 'exp-affine' },
  ];

  test.each(settings)('from a nearby answer saves iterations: %j', (setting) => {
    const { problem, optimum } = planted({ ...setting, equalities: 1 });
    const solver = prepare(problem);
    const start = solver.update({ c: problem.c.map((value, i) => value * (1 + 1e-4 * i)) }).solve();
    const [cold, warm] = [solver.update({ c: problem.c }).solve(), solver.solve({ start })];
    expect([warm.status, warm.objective]).toEqual(['optimal', ...near([optimum])]);
    expect(warm.iterations).toBeLessThan(cold.iterations);
  });

  test.each(CONES)("from another problem's answer changes no status, in the %s cone", (cone) => {
    const build = (fate, seed) =>
      disguise(knownProblem({ fate, cone, family: 'quadratic', seed }), ['variables'], seed);
    const start = solve(build('optimal', 1).problem);
    for (const fate of FATES) {
      const { plain, problem, toPlain } = build(fate, 2);
      const result = solve(problem, { start });
      expect([result.status, ...falseClaims(plain, toPlain(result))]).toEqual([plain.status]);
    }
  });

  test('may have tangents of a function that has since lost a variable', () => {
    const solver = prepare(
      createProblem({
        variables: 2,
        objective: { c: [-3, -3], terms: [{ function: 0, weight: 1 }] },
        bounds: { lower: [0, 0], upper: [3, 3] },
        functions: [expAffine({ a: [1, 1] })],
      }),
    );
    const start = solver.solve();
    solver.update({ functions: [expAffine({ a: [1, 0] })], weights: [0] });
    expect(solver.solve({ start }).objective).toBeCloseTo(-18, 6);
  });

  test.each([
    ['a point', () => [1e200, -3]],
    ['a point without duals', () => ({ x: [1, 1] })],
    ['a stored result', () => JSON.parse(JSON.stringify(solve(line())))],
  ])('may be %s', (_, start) => {
    expect(solve(line(), { start: start() }).objective).toBeCloseTo(1, 7);
  });

  test.each([
    [3, /^start: expected an earlier result/],
    [{ x: [1] }, /^start\.x: .*2/],
    [{ x: [1, Number.NaN] }, /^start\.x\[1\]/],
  ])('of %j is refused', (start, message) => {
    expect(() => solve(line(), { start })).toThrow(message);
  });
});
