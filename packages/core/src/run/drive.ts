import { assessAgain } from '../assess/assess.js';
import { findViolations } from '../conditions/conditions.js';
import type { Answer, Rewriting } from '../contracts/answer.js';
import { RefusalError } from '../contracts/errors.js';
import type { Problem } from '../contracts/problem.js';
import type { Result } from '../contracts/result.js';
import type { Outcome, Progress, Route, SolveOptions, Solver, Step } from '../contracts/solver.js';
import { forget } from '../numeric/memo.js';
import { conclude, type Ending } from './conclude.js';
import { describeMemoryFailure } from './memory.js';
import { readOptions } from './options.js';
import { readStart, rememberRewritten } from './start.js';
import { Interruption, watched } from './watchdog.js';

/** `solveWithAsync` lets other work run once it has held the thread this long, in milliseconds. */
const TIME_SLICE = 10;
/** A limit lets the work in hand go on for this long, in milliseconds, since a finished step is worth more than a broken one. */
const GRACE = 200;

/** What a solver yields to give way in the middle of a step. */
const PAUSE = {} as Step;

/** Yields nothing for a pause, which the solver makes only when `isDue` says so. */
function* drive(
  check: typeof findViolations,
  method: Solver | Route,
  problem: Problem,
  options: SolveOptions,
  isDue?: () => boolean,
): Generator<Progress | undefined, Result, void> {
  const began = performance.now();
  const route = 'solver' in method ? method : { solver: method };
  const { solver } = route;
  const { tolerance, timeLimit, maxIterations } = readOptions(options, solver);
  let iterations = 0;
  /** When the work in hand began. */
  let since = began;
  const limitAt = (now: number) => {
    if (options.signal?.aborted) return 'Cancelled.';
    if (iterations >= maxIterations) return `Reached the limit of ${maxIterations} iterations.`;
    return now - began >= 1000 * timeLimit ? `Reached the time limit of ${timeLimit} s.` : undefined;
  };
  const interruption = () => (performance.now() - since > GRACE ? limitAt(performance.now()) : undefined);

  forget(problem);
  let rewriting: Rewriting | undefined;
  let steps: Generator<Step, Outcome, void> | undefined;
  let previous: Step | undefined;
  let outcome: Outcome = {};
  let limit: string | undefined;
  let outOfMemory = false;
  let caveat: string | undefined;
  const judge = createJudge(problem, (answer) => (rewriting ? rewriting.restore(answer) : answer));
  const begin = () => {
    rewriting = route.rewrite?.(problem);
    const handed = rewriting?.problem ?? problem;
    const violations = check(handed, solver.requirements);
    if (violations.length > 0) throw new RefusalError(solver.name, violations);
    caveat = solver.caveat?.(handed);
    return solver.steps(handed, {
      tolerance,
      cache: options.cache,
      start: readStart(options.start, problem, rewriting),
      pause: isDue && (() => (isDue() ? PAUSE : undefined)),
      assess: (answer) => judge(answer).assessment,
    });
  };
  /** An interruption or a lack of memory ends the solve, not the program. Any other error propagates. */
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return watched(interruption, work);
    } catch (error) {
      const message = describeMemoryFailure(error);
      if (error instanceof Interruption) limit = error.reason;
      else if (message === undefined) throw error;
      outOfMemory = message !== undefined;
      outcome = { ...salvage(previous), message };
      return undefined;
    }
  };

  try {
    steps = attempt(begin);
    const advance = () => steps?.next();
    for (limit ??= limitAt(performance.now()); steps && !limit; ) {
      const next = attempt(advance);
      if (!next) break;
      if (next.done) {
        outcome = next.value;
        break;
      }
      if (next.value === PAUSE) yield undefined;
      else {
        previous = next.value;
        const progress = describeStep(previous, ++iterations, (performance.now() - began) / 1000, rewriting);
        options.onStep?.(progress);
        yield progress;
      }
      since = performance.now();
      limit = limitAt(since);
      if (limit) outcome = previous?.outcome() ?? {};
    }
  } finally {
    steps?.return({});
  }

  const { answer, message, bound, details } = outcome;
  const verdict = conclude(problem, tolerance, { found: answer && judge(answer), limit, message, bound, outOfMemory });
  // Spreading objects would take a tenth of a small solve's time.
  const result: { -readonly [Field in keyof Result]?: Result[Field] } = verdict;
  result.solver = solver.name;
  result.iterations = iterations;
  result.seconds = (performance.now() - began) / 1000;
  if (rewriting || outcome.rewriting)
    result.rewriting = [rewriting?.name, outcome.rewriting].filter(Boolean).join(', ');
  if (caveat) result.caveat = caveat;
  if (problem.warnings?.length) result.warnings = problem.warnings;
  if (details) result.details = details;
  if (rewriting && answer) rememberRewritten(result, answer);
  return result as Result;
}

function describeStep(step: Step, iteration: number, seconds: number, rewriting?: Rewriting): Progress {
  const { phase, objective, bound, certified, residuals, potential } = step;
  const point = () => restorePoint(step.point(), rewriting);
  return { iteration, seconds, phase, objective, bound, certified, residuals, potential, point };
}

/** The best answer of a solver that has thrown. It has run its `finally`, and may have released what `outcome` reads. */
function salvage(step: Step | undefined): Outcome | undefined {
  try {
    return step?.outcome();
  } catch {
    return undefined;
  }
}

/**
 * Runs a solver one step at a time, and returns the verified result.
 * Throws RefusalError when the solver's conditions do not hold for the problem that it would be handed.
 */
export function iterate(
  method: Solver | Route,
  problem: Problem,
  options: SolveOptions = {},
): Generator<Progress, Result, void> {
  return drive(findViolations, method, problem, options) as Generator<Progress, Result, void>;
}

export function solveWith(method: Solver | Route, problem: Problem, options?: SolveOptions): Result {
  return solveChecked(findViolations, method, problem, options);
}

/** Like `solveWith`, but gives way to other work as it goes, so that `signal` can be aborted meanwhile. */
export function solveWithAsync(method: Solver | Route, problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return solveCheckedAsync(findViolations, method, problem, options);
}

// These take the check of the conditions, so that a bundle holds no more of it than its solver needs.

export function solveChecked(
  check: typeof findViolations,
  method: Solver | Route,
  problem: Problem,
  options: SolveOptions = {},
): Result {
  const run = drive(check, method, problem, options);
  for (;;) {
    const next = run.next();
    if (next.done) return next.value;
  }
}

export async function solveCheckedAsync(
  check: typeof findViolations,
  method: Solver | Route,
  problem: Problem,
  options: SolveOptions = {},
): Promise<Result> {
  // The first step always gives way, and nothing within it need do so sooner than any other.
  let due = 0;
  const began = performance.now();
  const isDue = () => performance.now() >= due;
  const run = drive(check, method, problem, options, () => isDue() && performance.now() >= began + TIME_SLICE);
  for (;;) {
    const next = run.next();
    if (next.done) return next.value;
    if (!isDue()) continue;
    await new Promise((resume) => setTimeout(resume));
    due = performance.now() + TIME_SLICE;
  }
}

/** Maps an answer back and assesses it. The last one is remembered, since a solver usually returns the answer it just tried. */
function createJudge(problem: Problem, restore: (answer: Answer) => Answer) {
  let last: { given: Answer; found: NonNullable<Ending['found']> } | undefined;
  return (given: Answer) => {
    if (last?.given !== given) {
      const answer = restore(given);
      last = { given, found: { answer, assessment: assessAgain(problem, answer) } };
    }
    return last.found;
  };
}

function restorePoint(x: Float64Array, rewriting?: Rewriting): Float64Array {
  return rewriting ? rewriting.restore({ kind: 'unbounded', x, ray: new Float64Array(x.length) }).x : x;
}
