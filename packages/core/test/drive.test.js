import { psd } from '@cocp/cone-psd';
import { createProblem, InvalidInputError, iterate, RefusalError, solveWith, solveWithAsync } from '@cocp/core';
import { Arena } from '@cocp/linalg';
import { pathFollowing } from '@cocp/solver-pathfollow';
import { describe, expect, test } from 'vitest';
import { planted } from '../../../test/support/planted.js';

const solver = pathFollowing();
const { problem, optimum } = planted();

test('the iteration limit returns the best point so far', () => {
  const result = solveWith(solver, problem, { maxIterations: 2 });
  expect(result).toMatchObject({ status: 'limit', iterations: 2 });
  expect(result.x).toHaveLength(problem.variableCount);
  expect(result.message).toContain('limit of 2 iterations');
  expect(result.bound).toBeUndefined();
});

test('a time limit of 0 stops before the first step', () => {
  expect(solveWith(solver, problem, { timeLimit: 0 })).toMatchObject({ status: 'limit', iterations: 0 });
});

test('a signal aborted by other work cancels an asynchronous solve', async () => {
  const controller = new AbortController();
  const pending = solveWithAsync(solver, problem, { signal: controller.signal });
  controller.abort();
  expect(await pending).toMatchObject({
    status: 'limit',
    iterations: 1,
    message: expect.stringContaining('Cancelled'),
  });
});

test('every step is reported', () => {
  const seen = [];
  const result = solveWith(solver, problem, { onStep: ({ iteration, point }) => seen.push([iteration, [...point()]]) });
  expect(seen.map(([iteration]) => iteration)).toEqual(seen.map((_, i) => i + 1));
  expect(seen.at(-1)).toEqual([result.iterations, result.x]);
});

test('interleaved solves do not disturb each other', () => {
  const other = planted({ seed: 2, size: 12, n: 14 });
  const runs = [iterate(solver, problem), iterate(solver, other.problem), iterate(solver, other.problem)];
  const results = [];
  while (results.filter(Boolean).length < runs.length) {
    runs.forEach((run, i) => {
      const next = results[i] ? {} : run.next();
      if (next.done) results[i] = next.value;
    });
  }
  expect(results[0].objective).toBeCloseTo(optimum, 6);
  expect(results[1].objective).toBeCloseTo(other.optimum, 6);
  expect(results[2].x).toEqual(results[1].x);
});

test.each([{ tolerance: 0 }, { tolerance: Number.NaN }, { timeLimit: -1 }, { maxIterations: 1.5 }])(
  'the option %j is rejected',
  (options) => {
    expect(() => solveWith(solver, problem, options)).toThrow(InvalidInputError);
  },
);

test('a refusal is a typed error, whichever copy of core made it', () => {
  expect(() => solveWith(solver, planted({ fn: 'exp-affine' }).problem)).toThrow(RefusalError);
  expect(Object.assign(new Error(), { code: 'COCP_REFUSED' })).toBeInstanceOf(RefusalError);
  expect(new Error()).not.toBeInstanceOf(RefusalError);
});

test('a problem too large for one matrix constraint fails at once, and says so', () => {
  const side = 201;
  const linear = [];
  for (let i = 0; i < side; i++)
    for (let j = 0; j <= i; j++) linear.push({ variable: linear.length, h: { entries: [[i, j, -1]] } });
  const cone = { ...psd(side), reformulate: undefined };
  const result = solveWith(
    solver,
    createProblem({ variables: linear.length, objective: {}, constraints: [{ cone, linear }] }),
  );
  expect(result).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('20301 variables, past the limit of 20,000'),
  });
});

describe('a solver that throws', () => {
  // Minimise x subject to x ≥ 1.
  const simple = createProblem({ variables: 1, objective: { c: [1] }, bounds: { lower: [1] } });
  const none = new Float64Array(0);
  const multipliers = { y: none, z: none, lower: Float64Array.of(1), upper: Float64Array.of(0) };
  const at = (x) => () => ({ answer: { kind: 'solution', x: Float64Array.of(x), multipliers } });
  const throwing = (thrown) => () => {
    throw thrown;
  };
  const tooLarge = () => Arena.acquire(2 ** 33);

  /** Takes one step for each outcome, and then calls `fail`. */
  const run = (fail, ...outcomes) =>
    solveWith(
      {
        ...solver,
        *steps() {
          for (const outcome of outcomes) yield { phase: 'optimize', outcome };
          fail();
        },
      },
      simple,
    );

  test.each([
    ['an arena past 4 GB', tooLarge, "past WebAssembly's limit of 4 GB."],
    ['a buffer that cannot be allocated', () => new ArrayBuffer(2 ** 52), 'Memory ran out'],
    ['a typed array past the longest', () => new Float64Array(2 ** 50), 'Memory ran out'],
  ])('fails on %s', (_, fail, message) => {
    expect(fail).toThrow(RangeError);
    expect(run(fail)).toMatchObject({ status: 'failed', iterations: 0, message: expect.stringContaining(message) });
  });

  test.each([
    ['V8', new RangeError('WebAssembly.Memory(): could not allocate memory')],
    ['V8', new RangeError('WebAssembly.Instance(): Out of memory: Cannot allocate Wasm memory for new instance')],
    ['SpiderMonkey', 'out of memory'],
    ['SpiderMonkey', Object.assign(new Error('allocation size overflow'), { name: 'InternalError' })],
    ['JavaScriptCore', new RangeError('Out of memory')],
    ['JavaScriptCore', new RangeError('length too large')],
  ])('fails when %s throws %s', (_, thrown) => {
    const message = `Memory ran out: ${thrown.message ?? thrown}.`;
    expect(run(throwing(thrown))).toMatchObject({ status: 'failed', message });
  });

  test.each([2, 1 + 1e-6])('keeps the best point, %d, when memory runs out', (x) => {
    expect(run(tooLarge, at(3), at(x))).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('4 GB'),
      iterations: 2,
      objective: x,
      x: [x],
    });
  });

  test('still reports the lack of memory when the best point went with it', () => {
    const result = run(tooLarge, throwing(new Error('This arena has been released')));
    expect(result).toMatchObject({ status: 'failed', message: expect.stringContaining('4 GB'), iterations: 1 });
    expect(result.x).toBeUndefined();
  });

  const recurse = () => 1 + recurse();
  test.each([
    ['a negative length', () => new Float64Array(-1)],
    ['a copy that does not fit', () => new Float64Array(1).set([1, 2])],
    ['an arena that was sized too small', () => Arena.acquire(8).float64(2 ** 28)],
    ['endless recursion', recurse],
  ])('does not hide %s', (_, fail) => {
    expect(() => run(fail, at(2))).toThrow(RangeError);
  });
});
