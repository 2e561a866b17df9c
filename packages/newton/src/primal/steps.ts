import type { Outcome, Problem, SolverContext, Step } from '@cocp/core';
import { ANY_FUNCTIONS, QUADRATICS, type Scope } from '../functions/scope.js';
import { withRecovery } from '../recovery/recovery.js';
import { findStart } from './feasibility.js';
import type { PrimalMethod } from './method.js';
import { optimise } from './optimise.js';
import { createSetting, type Setting } from './setting.js';
import { readStart } from './start.js';

export interface PrimalOptions {
  /** A strictly feasible point of the problem. */
  readonly start?: ArrayLike<number>;
  /** A bound on the optimum, in the problem's own sense. */
  readonly bound?: number;
}

/** Solves a problem by a method that keeps every iterate strictly feasible. The same method finds the start. */
export function runPrimal(
  method: PrimalMethod,
  problem: Problem,
  context: SolverContext,
  options: PrimalOptions = {},
): Generator<Step, Outcome, void> {
  return runOn(ANY_FUNCTIONS, method, problem, context, options);
}

/** The same for a problem whose functions are all quadratic. */
export const runQuadraticPrimal = (method: PrimalMethod, problem: Problem, context: SolverContext) =>
  runOn(QUADRATICS, method, problem, context, {});

function runOn(
  scope: Scope,
  method: PrimalMethod,
  problem: Problem,
  context: SolverContext,
  options: PrimalOptions,
): Generator<Step, Outcome, void> {
  return withRecovery(
    (own, inner, { sizes, ledger, first }) =>
      twoPhases(createSetting(scope.formOf(own, sizes), inner, method, ledger, scope), first ? options : {}),
    problem,
    context,
    scope,
  );
}

function* twoPhases(setting: Setting, { start, bound }: PrimalOptions): Generator<Step, Outcome, void> {
  const { form } = setting;
  const found = start === undefined ? yield* findStart(setting) : { x: readStart(form, start), form };
  if ('outcome' in found) return found.outcome;
  const given = bound === undefined ? -Infinity : (bound - form.origin.constant) * form.scales.objective;
  return yield* optimise(setting, found, given);
}
