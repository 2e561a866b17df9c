import { CholeskyPlan } from './cholesky-plan.js';
import { DenseFactor, SparseFactor } from './factors.js';
import type { Operand } from './operand.js';
import type { Workspace } from './workspace.js';

/** One cone's S, factored and inverted. It keeps the zeros of the data, so its factor is sparse for as long as that pays. */
export class Slack {
  readonly inverse: Float64Array;
  factor: DenseFactor | SparseFactor;
  private readonly L: Float64Array;
  private planned = false;

  /** `work` is a vector, and `spare` a matrix. */
  constructor(
    private readonly space: Workspace,
    private readonly work: Float64Array,
    private readonly spare: Float64Array,
  ) {
    this.L = space.matrix();
    this.inverse = space.matrix();
    this.factor = new DenseFactor(space, this.L);
  }

  /** Returns false unless S is positive definite. */
  update(s: Float64Array): boolean {
    const { space, inverse, L } = this;
    const { n } = space;
    const earlier = this.factor instanceof SparseFactor ? this.factor.plan : undefined;
    if (!this.planned || (earlier && !earlier.covers(s))) {
      const plan = CholeskyPlan.of(n, s, earlier);
      this.factor = plan ? new SparseFactor(space, plan, L, this.work) : new DenseFactor(space, L);
      this.planned = true;
    }
    const { factor } = this;
    if (!factor.factor(s, s, 0)) return false;
    if (factor instanceof DenseFactor) {
      inverse.set(L);
      space.invert(inverse);
      return true;
    }
    inverse.fill(0);
    for (let i = 0; i < n; i++) inverse[i * (n + 1)] = 1;
    factor.divideRight(inverse, this.spare);
    return true;
  }

  /** out = A U S⁻¹. */
  sandwich(A: Float64Array, U: Operand, out: Float64Array): Float64Array {
    const { space, factor, spare } = this;
    if (factor instanceof SparseFactor) return factor.divideRight(U.multiplyMatrix(A, out), spare);
    return space.multiply(A, U.multiplyMatrix(this.inverse, spare), out);
  }
}
