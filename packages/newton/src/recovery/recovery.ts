import type { Outcome, Problem, SolverContext, Step } from '@cocp/core';
import type { Scope } from '../functions/scope.js';
import { Ledger } from './ledger.js';
import { withoutLooseBounds } from './loose-bounds.js';
import { RUN_REMEDIES } from './remedies.js';
import { type Method, Runs } from './runs.js';

/** Runs a method, and then the remedies, until the problem is settled or none is left. */
export function* withRecovery(
  method: Method,
  problem: Problem,
  context: SolverContext,
  scope: Scope,
): Generator<Step, Outcome, void> {
  const ledger = new Ledger();
  const runs = new Runs(method, problem, withoutLooseBounds(problem, scope), context, ledger);
  let failed = false;
  try {
    yield* runs.optimise();
    let firstRun = ledger.flops;
    while (!runs.findings.settled) {
      const remedy = RUN_REMEDIES.find((one) => one.applies(runs) && ledger.permitsRun(one, firstRun));
      if (!remedy) break;
      yield* remedy.run(runs);
      if (remedy.name === 'coldStarts' || remedy.name === 'sparingRuns') firstRun = ledger.flops;
    }
    return runs.outcome(true);
  } catch (error) {
    // The caller may yet ask the last step for its outcome, so its memory is left to the collector.
    failed = true;
    throw error;
  } finally {
    if (!failed) runs.endRun();
  }
}
