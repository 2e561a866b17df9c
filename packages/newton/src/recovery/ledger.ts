import { RUNS_BUDGET, type RunRemedy, STEP_REMEDIES, type Symptoms } from './remedies.js';

/** Work of up to this many flops, about a tenth of a second's, fits any budget. */
const FREE = 3e8;

/** What a solve has spent, and which remedies it has used. Every remedy asks here first. */
export class Ledger {
  /** They go into the result's `details`. */
  readonly counts: Record<string, number> = {};
  /** An estimate for the iterations so far. It makes budgets repeatable, as seconds would not. */
  flops = 0;

  /** Whether to use a remedy that costs about `flops`. If so, it is counted. */
  permits(name: keyof typeof STEP_REMEDIES, symptoms: Symptoms, flops = 0): boolean {
    const { applies, budget } = STEP_REMEDIES[name];
    return applies(symptoms) && flops <= Math.max(FREE, budget * this.flops) && this.count(name);
  }

  permitsRun({ name, most }: RunRemedy, firstRun: number): boolean {
    const affordable = this.flops <= Math.max(FREE, RUNS_BUDGET * firstRun);
    return affordable && (this.counts[name] ?? 0) < most && this.count(name);
  }

  private count(name: string): true {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    return true;
  }
}
