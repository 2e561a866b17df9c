import type { Answer, SolverContext } from '@cocp/core';
import type { Candidate } from '../form/candidates.js';
import type { StandardForm } from '../form/standard-form.js';
import type { Scope } from '../functions/scope.js';
import type { Ledger } from '../recovery/ledger.js';
import type { PrimalMethod } from './method.js';

/** After this many answers in a row that fail to halve the error, a solve gives up. */
const PATIENCE = 25;
const IDLE_STEPS = 60;

/** What the phases of one solve share. */
export interface Setting {
  readonly form: StandardForm;
  readonly context: SolverContext;
  readonly ledger: Ledger;
  readonly method: PrimalMethod;
  /** Each function's λ, or Infinity when it has none. */
  readonly lambdas: Float64Array;
  /** The variables that lack a bound. */
  readonly free: Int32Array;
}

export function createSetting(
  form: StandardForm,
  context: SolverContext,
  method: PrimalMethod,
  ledger: Ledger,
  scope: Scope,
): Setting {
  const { problem } = form;
  const lambdas = Float64Array.from(form.functions, scope.harmonic(problem));
  const { variables } = form.origin;
  const free = variables
    .map((_, j) => j)
    .filter((j) => problem.upper[variables[j]] - problem.lower[variables[j]] === Infinity);
  return { form, context, ledger, method, lambdas, free };
}

/** The best of the answers that were put forward. */
export class BestAnswer {
  answer: Answer | undefined;
  private error = Infinity;
  private misses = 0;

  constructor(private readonly context: SolverContext) {}

  offer({ answer, error }: Candidate): void {
    this.misses = error < this.error / 2 ? 0 : this.misses + 1;
    if (error <= this.error) [this.answer, this.error] = [answer, error];
  }

  get accepted(): boolean {
    return this.error <= this.context.tolerance;
  }

  get stalled(): boolean {
    return this.misses >= PATIENCE;
  }
}

/** Counts the steps since a measure last fell by a tenth. */
export class Patience {
  private mark = Infinity;
  private idle = 0;

  observe(measure: number): void {
    if (measure < 0.9 * this.mark) [this.mark, this.idle] = [measure, 0];
    else this.idle++;
  }

  get exhausted(): boolean {
    return this.idle > IDLE_STEPS;
  }
}
