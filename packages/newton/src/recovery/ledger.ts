import type { Problem, Reformulation } from '@cocp/core';
import { reformulationOf } from '@cocp/core/internal';
import { RUNS_BUDGET, type RunRemedy, STEP_REMEDIES, type StepRemedy, type Symptoms } from './remedies.js';

/** Work of up to this many flops, about a tenth of a second's, fits any budget. */
const FREE = 3e8;

/** What a solve has spent, and which remedies it has used. Every remedy asks here first. */
export class Ledger {
  /** They go into the result's `details`. */
  readonly counts: Record<string, number> = {};
  /** An estimate for the iterations so far. It makes budgets repeatable, as seconds would not. */
  flops = 0;
  /** Whether the dear remedies are put off, and whether one has been asked for meanwhile. */
  private deferring = false;
  private deferred = false;

  /** The first reformulation that a run used. */
  reformulation?: Pick<Reformulation, 'name' | 'plainFlops' | 'sparingFlops'>;

  /** What the problem's cones would put in its place. */
  reformulate(problem: Problem): Reformulation | undefined {
    const found = reformulationOf(problem, 'sparingRuns' in this.counts);
    if (found)
      this.reformulation ??= { name: found.name, plainFlops: found.plainFlops, sparingFlops: found.sparingFlops };
    return found;
  }

  /** Whether iterations of these flops cost no more than those with twice the digits may. */
  affords(flops = Infinity): boolean {
    return flops <= Math.max(FREE, STEP_REMEDIES.precisionRaises.budget * this.flops);
  }

  /** Whether to use a remedy that costs about `flops`. If so, it is counted. */
  permits(name: keyof typeof STEP_REMEDIES, symptoms: Symptoms, flops = 0): boolean {
    const { applies, budget, dear }: StepRemedy = STEP_REMEDIES[name];
    if (!(applies(symptoms) && flops <= Math.max(FREE, budget * this.flops))) return false;
    if (!(dear && this.deferring)) return this.#count(name);
    this.deferred = true;
    return false;
  }

  /** Puts off the dear remedies until `resume`, unless that has once cost a step. */
  defer(): void {
    this.deferring = !this.counts.retakenSteps;
  }

  /** Returns whether a remedy was put off. */
  resume(): boolean {
    const { deferred } = this;
    this.deferring = this.deferred = false;
    return deferred;
  }

  permitsRun({ name, most }: RunRemedy, firstRun: number): boolean {
    const affordable = this.flops <= Math.max(FREE, RUNS_BUDGET * firstRun);
    return affordable && (this.counts[name] ?? 0) < most && this.#count(name);
  }

  #count(name: string): true {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    return true;
  }
}
