import type { Workspace } from '@cocp/core/internal';
import type { OrthogonalSolver } from '@cocp/linalg';
import type { ConeGroup } from '../form/standard-form.js';
import { type Factors, HOLDING_LEVEL, REFINEMENTS, type Regularisation, SHIFT, type Structure } from './factors.js';

/** These factors work with square roots, so they need only about the square of the usual shift. */
const ON_VARIABLES = 1e-30;
const ON_EQUALITIES = 1e-22;

type Qr = typeof OrthogonalSolver;

/** Only matrix cones gain by the QR, so theirs is the package that brings its code. */
export const findQr = (groups: readonly ConeGroup[]): Qr | undefined =>
  groups.map(({ cone }) => (cone.barrier as { OrthogonalSolver?: Qr }).OrthogonalSolver).find(Boolean);

/** Dense and slow, with twice the digits. */
export class OrthogonalFactors implements Factors {
  readonly values: Float64Array;
  readonly flops: number;
  readonly trusted = false;
  private readonly solver: OrthogonalSolver;

  constructor(
    space: Workspace,
    private readonly structure: Structure,
    Solver: Qr,
  ) {
    const { pattern, signs } = structure;
    this.values = space.float64(pattern.indices.length);
    this.solver = new Solver(pattern, Int8Array.from(signs));
    this.flops = Solver.cost(pattern.size, signs.filter((sign) => sign > 0).length).flops;
  }

  factor({ level, balance, singular, holding = HOLDING_LEVEL }: Regularisation): number {
    const { variables, equalities } = this.structure;
    const held = (least: number) => Math.max(level, least) * SHIFT;
    const onVariables = (singular?.x ? held(holding) : level ** 2 * ON_VARIABLES) * balance;
    const onEqualities = (singular?.y ? held(HOLDING_LEVEL) : level ** 2 * ON_EQUALITIES) / balance;
    this.solver.shift.fill(onVariables, 0, variables).fill(-onEqualities, variables, variables + equalities);
    this.solver.values.set(this.values);
    return this.solver.factor();
  }

  solve(b: Float64Array, x: Float64Array, share: number): number {
    return this.solver.solveRefined(b, x, { tolerance: share, maxSteps: REFINEMENTS });
  }

  solveRegularised(b: Float64Array, x: Float64Array): void {
    this.solver.solve(b, x);
  }

  release(): void {
    this.solver.release();
  }
}
