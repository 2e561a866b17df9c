import { assessAgain } from '../assess/assess.js';
import { findViolations } from '../conditions/conditions.js';
import type { Answer, Rewriting } from '../contracts/answer.js';
import { InvalidInputError, RefusalError } from '../contracts/errors.js';
import type { Problem } from '../contracts/problem.js';
import type { Result } from '../contracts/result.js';
import type { Outcome, Progress, Route, SolveOptions, Solver, Step } from '../contracts/solver.js';
import { describeValue, readCount } from '../input/limits.js';
import { forget } from '../numeric/memo.js';
import { conclude, type Ending } from './conclude.js';
import { describeMemoryFailure } from './memory.js';

/** `solveWithAsync` lets other work run once it has held the thread this long, in milliseconds. */
const TIME_SLICE = 10;

/**
 * Runs a solver one step at a time, and returns the verified result.
 * Throws RefusalError when the solver's conditions do not hold for the problem that it would be handed.
 */
export function* iterate(
  method: Solver | Route,
  problem: Problem,
  options: SolveOptions = {},
): Generator<Progress, Result, void> {
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  const route = 'solver' in method ? method : { solver: method };
  const { solver } = route;
  const { tolerance, timeLimit, maxIterations } = readOptions(options, solver);
  forget(problem);
  const rewriting = route.rewrite?.(problem);
  const handed = rewriting?.problem ?? problem;
  const violations = findViolations(handed, solver.requirements);
  if (violations.length > 0) throw new RefusalError(solver.name, violations);

  const judge = createJudge(problem, rewriting);
  const steps = solver.steps(handed, { tolerance, cache: options.cache, assess: (answer) => judge(answer).assessment });
  let iterations = 0;
  const reachedLimit = () => {
    if (options.signal?.aborted) return 'Cancelled.';
    if (iterations >= maxIterations) return `Reached the limit of ${maxIterations} iterations.`;
    return seconds() >= timeLimit ? `Reached the time limit of ${timeLimit} s.` : undefined;
  };

  let outcome: Outcome = {};
  let previous: Step | undefined;
  let outOfMemory = false;
  let limit = reachedLimit();
  try {
    while (!limit) {
      const next = advance(steps);
      if ('failure' in next) {
        outOfMemory = true;
        outcome = { ...salvage(previous), message: next.failure };
        break;
      }
      if (next.done) {
        outcome = next.value;
        break;
      }
      const step = next.value;
      previous = step;
      const { phase, objective, bound, certified, residuals, potential } = step;
      const point = () => restorePoint(step.point(), rewriting);
      const progress = {
        iteration: ++iterations,
        seconds: seconds(),
        phase,
        objective,
        bound,
        certified,
        residuals,
        potential,
        point,
      };
      options.onStep?.(progress);
      yield progress;
      limit = reachedLimit();
      if (limit) outcome = step.outcome();
    }
  } finally {
    steps.return({});
  }

  const found = outcome.answer && judge(outcome.answer);
  const verdict = conclude(problem, tolerance, {
    found,
    limit,
    message: outcome.message,
    bound: outcome.bound,
    outOfMemory,
  });
  // Spreading objects would take a tenth of a small solve's time.
  const result = Object.assign(verdict, { solver: solver.name, iterations, seconds: seconds() });
  return Object.assign(
    result,
    rewriting && { rewriting: rewriting.name },
    outcome.details && { details: outcome.details },
  );
}

/** Lack of memory ends the solve, not the program. Any other error is a bug, and propagates. */
function advance(steps: Generator<Step, Outcome, void>): IteratorResult<Step, Outcome> | { failure: string } {
  try {
    return steps.next();
  } catch (error) {
    const failure = describeMemoryFailure(error);
    if (failure === undefined) throw error;
    return { failure };
  }
}

/** The best answer of a solver that has thrown. It has run its `finally`, and may have released what `outcome` reads. */
function salvage(step: Step | undefined): Outcome | undefined {
  try {
    return step?.outcome();
  } catch {
    return undefined;
  }
}

export function solveWith(method: Solver | Route, problem: Problem, options?: SolveOptions): Result {
  const run = iterate(method, problem, options);
  for (;;) {
    const next = run.next();
    if (next.done) return next.value;
  }
}

/** Like `solveWith`, but gives way to other work between steps, so that `signal` can be aborted meanwhile. */
export async function solveWithAsync(
  method: Solver | Route,
  problem: Problem,
  options?: SolveOptions,
): Promise<Result> {
  const run = iterate(method, problem, options);
  for (let due = 0; ; ) {
    const next = run.next();
    if (next.done) return next.value;
    if (performance.now() < due) continue;
    await new Promise((resume) => setTimeout(resume));
    due = performance.now() + TIME_SLICE;
  }
}

function readOptions({ tolerance = 1e-8, timeLimit = Infinity, maxIterations }: SolveOptions, solver: Solver) {
  if (!(typeof tolerance === 'number' && tolerance > 0 && tolerance < 1)) {
    throw new InvalidInputError('tolerance', `expected a number between 0 and 1, found ${describeValue(tolerance)}`);
  }
  if (!(typeof timeLimit === 'number' && timeLimit >= 0)) {
    throw new InvalidInputError('timeLimit', `expected a number of seconds, found ${describeValue(timeLimit)}`);
  }
  const limit = maxIterations ?? solver.iterationLimit;
  return {
    tolerance,
    timeLimit,
    maxIterations: limit === Infinity ? limit : readCount(limit, 'maxIterations', 0, Infinity),
  };
}

/** Maps an answer back and assesses it. The last one is remembered, since a solver usually returns the answer it just tried. */
function createJudge(problem: Problem, rewriting?: Rewriting) {
  let last: { given: Answer; found: NonNullable<Ending['found']> } | undefined;
  return (given: Answer) => {
    if (last?.given !== given) {
      const answer = rewriting ? rewriting.restore(given) : given;
      last = { given, found: { answer, assessment: assessAgain(problem, answer) } };
    }
    return last.found;
  };
}

function restorePoint(x: Float64Array, rewriting?: Rewriting): Float64Array {
  return rewriting ? rewriting.restore({ kind: 'unbounded', x, ray: new Float64Array(x.length) }).x : x;
}
