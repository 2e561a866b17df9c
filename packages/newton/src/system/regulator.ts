import type { Ledger } from '../recovery/ledger.js';
import { STEP_REMEDIES, type Symptoms } from '../recovery/remedies.js';
import type { NewtonSystem } from './newton-system.js';
import type { Pieces } from './pieces.js';

/** The range of multiples of the usual regularisation. */
const LEAST = 1e-8;
const MOST = 1e6;
/** After a search that found nothing better, this many factorisations pass without another. */
const REST = 2;
/** A run of sparse factors often survives one poor direction. So until it stalls, double-doubles count as this much dearer. */
const HASTE = 10;

/** Factors a run's Newton systems, with the amount of regularisation that has served best so far. */
export class Regulator {
  private level = 1;
  private rest = 0;

  constructor(
    private readonly system: NewtonSystem,
    private readonly ledger: Ledger,
  ) {}

  /** Factors, and returns the error that `solve` then reports, or Infinity on a breakdown. `wanted` is an error that would do. */
  *factor(weights: Float64Array, solve: () => number, wanted: number, balance?: number): Pieces<number> {
    const { system, ledger, level: from } = this;
    const errorOf = (factored: boolean) => {
      ledger.flops += system.flops;
      const error = factored ? solve() : Infinity;
      return error >= 0 ? error : Infinity;
    };
    system.assemble(weights);
    let least = errorOf(yield* system.refactorInPieces(from, balance));
    const symptoms = { solveError: least / wanted, precise: system.precise };
    if (least < Infinity && least > wanted && this.rest-- > 0) return least;
    if (!ledger.permits('regularisationSearches', symptoms, 3 * system.flops)) return least;

    let current = from;
    for (const change of system.unstable ? [1e2, 1e4, 1e-2] : [1e-2, 1e-4, 1e2]) {
      if (from * change > MOST || from * change < LEAST) continue;
      current = from * change;
      const error = errorOf(yield* system.refactorInPieces(current, balance));
      // When the rounding is in the entries, as a Schur complement's is, the amount makes no difference.
      const alike = system.precise ? 1.01 : system.eliminates ? 2 : 1;
      if (error < alike * least && error >= least / alike) {
        this.rest = REST;
        return error;
      }
      if (error < least / 2) [least, this.level] = [error, current];
      if (error <= wanted) break;
    }
    this.rest = this.level === from ? REST : 0;
    return current === this.level ? least : errorOf(yield* system.refactorInPieces(this.level, balance));
  }

  /** Switches to factors with twice the digits, if the symptoms call for it and the budget allows. The cones must then be scaled again. */
  raisePrecision({ solveError, stalled }: Pick<Symptoms, 'solveError' | 'stalled'>): boolean {
    const { system } = this;
    const symptoms = { solveError, stalled, precise: system.precise };
    if (!STEP_REMEDIES.precisionRaises.applies(symptoms)) return false;
    const { method, flops } = system.preciseChoice;
    const price = method === 'extended' && !stalled ? HASTE * flops : flops;
    if (!this.ledger.permits('precisionRaises', symptoms, price)) return false;
    this.level = 1;
    system.switchTo(method);
    return true;
  }
}
