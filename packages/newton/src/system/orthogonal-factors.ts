import { OrthogonalSolver } from '@cocp/linalg';
import { type Factors, HOLDING_LEVEL, REFINEMENTS, type Regularisation, SHIFT } from './factors.js';
import { Role, type Structure } from './layout.js';

/** These factors work with square roots, so they need only about the square of the usual shift. */
const ON_VARIABLES = 1e-30;
const ON_EQUALITIES = 1e-22;

/** Dense and slow, with twice the digits. */
export class OrthogonalFactors implements Factors {
  readonly values: Float64Array;
  readonly flops: number;
  readonly trusted = false;
  private readonly solver: OrthogonalSolver;

  constructor(private readonly structure: Structure) {
    this.solver = new OrthogonalSolver(structure.pattern, structure.signs);
    const positive = structure.signs.reduce((count, sign) => count + Number(sign > 0), 0);
    this.flops = OrthogonalSolver.cost(structure.pattern.size, positive).flops;
    this.values = this.solver.values;
  }

  factor({ level, balance, singular, holding = HOLDING_LEVEL }: Regularisation): number {
    const { roles } = this.structure;
    const held = (least: number) => Math.max(level, least) * SHIFT;
    const onVariables = (singular?.x ? held(holding) : level ** 2 * ON_VARIABLES) * balance;
    const onEqualities = (singular?.y ? held(HOLDING_LEVEL) : level ** 2 * ON_EQUALITIES) / balance;
    for (let i = 0; i < roles.length; i++) {
      this.solver.shift[i] = roles[i] === Role.variable ? onVariables : roles[i] === Role.equality ? -onEqualities : 0;
    }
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
