// The clock here moves on each time it is read, so these tests count checks and not seconds.
import { createProblem, solve, solveAsync } from 'cocp';
import { afterEach, expect, test, vi } from 'vitest';
import { seeded } from '../../../test/support/random.js';

afterEach(() => vi.restoreAllMocks());

function tickingClock(milliseconds) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => {
    now += milliseconds;
    return now;
  });
}

/** A dense program in which one factorisation takes 1e8 flops or more. Only 0 is optimal, at the value 0. */
function dense(n = 700) {
  const { list } = seeded(1);
  const A = list(n / 2, () => list(n));
  return createProblem({
    variables: n,
    objective: { c: list(n, () => 1) },
    equalities: { A, b: A.map(() => 0) },
    bounds: { lower: list(n, () => 0) },
  });
}

const problem = dense();

test('a time limit stops the set-up, and the next solve is unharmed', () => {
  tickingClock(1000);
  const stopped = solve(problem, { timeLimit: 8 });
  expect(stopped).toMatchObject({ status: 'limit', iterations: 0, message: expect.stringMatching(/time limit of 8/) });
  expect(stopped.seconds).toBeLessThan(16);
  vi.restoreAllMocks();
  expect(solve(problem)).toMatchObject({ status: 'optimal', objective: expect.closeTo(0, 6) });
});

test('a signal stops a step half way, and the last whole step is kept', () => {
  tickingClock(1000);
  let [steps, checks] = [0, 0];
  const signal = {
    get aborted() {
      return steps === 1 && ++checks > 4;
    },
  };
  const result = solve(problem, { signal, onStep: () => steps++ });
  expect(result).toMatchObject({ status: 'limit', iterations: 1, message: expect.stringMatching(/^Cancelled/) });
  expect(result.x).toHaveLength(700);
});

test('an asynchronous solve gives way within its first factorisation', async () => {
  tickingClock(20);
  const controller = new AbortController();
  const pending = solveAsync(problem, { signal: controller.signal });
  controller.abort();
  expect(await pending).toMatchObject({ status: 'limit', iterations: 0 });
});

test('solves that give way to each other keep their own memory', async () => {
  const other = dense(600);
  const alone = [problem, other].map((one) => solve(one).x);
  tickingClock(20);
  const together = await Promise.all([problem, other].map((one) => solveAsync(one)));
  expect(together.map(({ x }) => x)).toEqual(alone);
});
