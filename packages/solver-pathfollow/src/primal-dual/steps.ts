import type { Answer, Outcome, Problem, SolverContext, Step } from '@cocp/core';
import { NewtonSystem, restoreAnswer, restoreObjective, restorePoint } from '@cocp/newton';
import {
  isLarge,
  type Ledger,
  type Method,
  type Pieces,
  Regulator,
  type Scope,
  SHORT_STEP,
  withPauses,
  withRecovery,
} from '@cocp/newton/internal';
import { Directions } from './directions.js';
import { Iterate, type Point, type Safeguards } from './iterate.js';
import { LineSearch } from './line-search.js';
import { contextFor, restoreOnce, restoreStep } from './reformulated.js';
import { start } from './start.js';
import { Termination } from './termination.js';
import { warmStart } from './warm-start.js';
import { wholeSteps } from './whole-steps.js';

/** The σ of a step that aims mostly at the central path. */
const CENTRING = 0.7;
/** With residuals below this, a run is near enough to a solution for them to show whether a step has served. */
const NEAR = 1e-4;

/** A generator that closed over these would be a new class in each solve, which keeps the whole solve from a quick collection. */
interface Parts {
  readonly iterate: Iterate;
  readonly directions: Directions;
  readonly search: LineSearch;
  readonly wholeStep: (scratch: Point) => boolean;
  readonly regulator: Regulator;
  readonly termination: Termination;
  readonly ledger: Ledger;
  readonly predictor: Point;
  readonly direction: Point;
}

/** Factor, predict, correct, step. Returns false, with the iterate where it was, when no step can be made. */
function* step(parts: Parts): Pieces<boolean> {
  const { iterate, directions, search, regulator, termination, ledger, predictor, direction } = parts;
  const { system } = iterate;
  if (!(yield* directions.factor())) return false;
  const large = system.cones.groups.some(isLarge);
  if (!large) directions.predict(predictor);
  // Mehrotra's σ. Large matrices do better with more centring.
  const sigma = large ? CENTRING : (1 - Math.min(1, search.longest(predictor))) ** (system.eliminates ? 2 : 3);
  const least = iterate.safeguards?.leastSigma(termination.estimates.dual, termination.objectiveSize) ?? 0;
  const solveError =
    least > sigma
      ? directions.correct(least, undefined, direction, 1)
      : directions.correct(sigma, large ? undefined : predictor, direction);
  if (termination.probeNullSpace(solveError)) return true;
  if (regulator.raisePrecision({ solveError })) return iterate.scale() && (yield* step(parts));
  if (large) return parts.wholeStep(predictor) || search.advance(direction, search.longest(direction), 1e-7);

  let stepLength = directions.correctCentrality(sigma, direction, search.longest(direction), search);
  if (ledger.permits('extraCorrections', { stepLength, precise: system.precise }))
    stepLength = directions.correctAgain(sigma, direction, stepLength, search);
  if (stepLength > SHORT_STEP && search.advance(direction, stepLength, SHORT_STEP / 2)) return true;
  if (!ledger.permits('centringSteps', { stepLength: 0 })) return false;
  directions.correct(Math.max(sigma, CENTRING), undefined, direction);
  return search.advance(direction, search.longest(direction), 1e-7);
}

export interface SafeguardedScope extends Scope {
  safeguardsFor?(iterate: Iterate, context: SolverContext): Safeguards | undefined;
}

/** A primal–dual predictor–corrector on the homogeneous model, with the functions kept as they are. */
function* followPath(
  { formOf, safeguardsFor }: SafeguardedScope,
  ...[problem, outer, { ledger, sizes, atEnd }]: Parameters<Method>
): ReturnType<Method> {
  const change = ledger.reformulate(problem);
  // A remedy's problem may have lost the structure that put the first within reach.
  if (!change && ledger.reformulation && !ledger.affords(ledger.reformulation.plainFlops)) return {};
  const context = change ? contextFor(change, outer) : outer;
  const restore = (answer?: Answer) => (change && answer ? restoreOnce(change, answer) : answer);
  const form = change ? formOf(change.problem, change.sizes) : formOf(problem, sizes);
  const system = new NewtonSystem(form, context.cache);
  atEnd(() => system.release());
  const iterate = new Iterate(system);
  iterate.safeguards = safeguardsFor?.(iterate, context);
  const regulator = new Regulator(system, ledger);
  const directions = new Directions(iterate, regulator, context.tolerance);
  const search = new LineSearch(iterate, directions.curvature);
  const termination = new Termination(iterate, context, ledger);
  const [predictor, direction] = [iterate.createPoint(), iterate.createPoint()];
  const wholeStep = wholeSteps(directions, search);
  const parts = { iterate, directions, search, wholeStep, regulator, termination, ledger, predictor, direction };

  if (!(context.start && warmStart(iterate, context.start)))
    yield* withPauses(start(iterate, predictor, direction, directions.right), context);
  if (iterate.safeguards && !Number.isFinite(iterate.primalResidual + iterate.dualResidual))
    return { message: 'A function is not finite at the first point tried. Give a start at which it is.' };
  for (;;) {
    const before = termination.level;
    if (before < NEAR && !iterate.illConditioned && !iterate.safeguards) ledger.defer();
    let moved = yield* withPauses(step(parts), context);
    if (ledger.resume() && ledger.permits('retakenSteps', { progress: termination.estimate() / before })) {
      if (moved) search.retreat();
      moved = yield* withPauses(step(parts), context);
    }
    const answer = iterate.safeguards?.settle() ?? termination.test();
    const report: Step = {
      phase: 'optimize',
      objective: restoreObjective(form, iterate.objective),
      bound: restoreObjective(form, iterate.bound),
      certified: false,
      residuals: termination.estimates,
      point: () => restorePoint(form, iterate.point.x, iterate.point.tau),
      outcome: () => ({ answer: restore(answer ?? termination.best()) }),
    };
    yield change ? restoreStep(change, report, () => restoreAnswer(form, 'solution', iterate.point)) : report;
    if (answer) return { answer: restore(answer) };
    if (moved && !termination.stalled) continue;

    const repaired = termination.repairBest();
    if (repaired) return { answer: restore(repaired) };
    if (regulator.raisePrecision({ stalled: true }) && termination.rewind()) continue;
    const message = moved ? 'The iterates stopped improving.' : 'Rounding errors left no step inside the cones.';
    const best = termination.best();
    return { answer: best && iterate.safeguards?.isAstray(best) ? undefined : restore(best), message };
  }
}

export const primalDualSteps = (
  scope: SafeguardedScope,
  problem: Problem,
  context: SolverContext,
): Generator<Step, Outcome, void> => withRecovery((...run) => followPath(scope, ...run), problem, context, scope);
