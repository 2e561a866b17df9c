import { DenseFactor, type Factor, SparseFactor } from './factors.js';
import { Lanczos } from './lanczos.js';
import type { Operand } from './operand.js';
import type { Workspace } from './workspace.js';

/** Up to this side, all the eigenvalues cost no more than an estimate of one. */
const LARGEST_EXACT = 24;

/** The largest α ≤ limit with 1 + α·least ≥ 0. A direction with a NaN allows no step. */
export function stepBefore(least: number, limit: number): number {
  if (least < 0) return Math.min(limit, -1 / least);
  return least >= 0 ? limit : 0;
}

/** Finds where X + αD leaves the cone. With X = LLᵀ, the least eigenvalue of L⁻¹DL⁻ᵀ decides that. */
export class Boundary {
  static room(n: number): number {
    return 4 * n + Lanczos.room(n);
  }

  private readonly lanczos: Lanczos;
  private readonly vector: Float64Array;
  private readonly work: Float64Array;

  /** `scratch` is two matrices. */
  constructor(
    private readonly space: Workspace,
    private readonly operand: Operand,
    private readonly scratch: readonly Float64Array[],
  ) {
    this.lanczos = new Lanczos(space);
    this.vector = space.arena.float64(space.n);
    this.work = space.arena.float64(3 * space.n);
  }

  /** Whether X + αD is positive definite, where `own` is X's factor. */
  allows(x: Float64Array, own: Factor, d: Float64Array, alpha: number): boolean {
    const { space, scratch } = this;
    const sparse = own instanceof SparseFactor && own.plan.covers(d);
    const trial = sparse
      ? new SparseFactor(space, own.plan, scratch[0], this.work)
      : new DenseFactor(space, scratch[0]);
    return trial.factor(x, d, alpha);
  }

  /** The largest step up to `limit`, or a close estimate from below. */
  step(x: Float64Array, own: Factor, d: Float64Array, limit: number): number {
    if (!this.operand.load(d)) return limit;
    if (this.space.n > LARGEST_EXACT) {
      // Lanczos can miss an eigenvalue, so its estimate counts only once a factorisation confirms it.
      const estimate = stepBefore(this.estimate(own, 1 / limit), limit);
      for (const share of estimate < Infinity ? [1, 0.99, 0.95] : []) {
        if (this.allows(x, own, d, share * estimate)) return share * estimate;
      }
    }
    return stepBefore(this.exact(x, own, d), limit);
  }

  private estimate(own: Factor, scale: number): number {
    const { vector, operand } = this;
    return this.lanczos.leastEigenvalue((x, y) => {
      vector.set(x);
      own.divide(vector, true);
      operand.multiplyVector(vector, y);
      own.divide(y, false);
    }, scale);
  }

  private exact(x: Float64Array, own: Factor, d: Float64Array): number {
    const { space, scratch, vector, work } = this;
    const dense = own instanceof DenseFactor ? own : new DenseFactor(space, scratch[1]);
    if (dense !== own && !dense.factor(x, x, 0)) return Number.NaN;
    const scaled = space.divide(dense.L, space.load(d, scratch[0]));
    const finite = space.kernels.eigen(false, space.n, scaled.byteOffset, space.n, vector.byteOffset, work.byteOffset);
    return finite ? vector[0] : Number.NaN;
  }
}
