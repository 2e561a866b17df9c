import type { StructureCache } from '@cocp/core';
import { maxAbs, zeros } from '@cocp/core/data';
import type { Workspace } from '@cocp/core/internal';
import { bindFactor, readHeader, type SparseKernels, sparseModule } from '@cocp/linalg/internal';
import { kernelsIn, type NewtonKernels } from '../kernels.js';
import { planOnce } from './analysis.js';
import { ConjugateResidual } from './conjugate-residual.js';
import { type Factors, HOLDING_LEVEL, REFINEMENTS, type Regularisation, SHIFT, type Structure } from './factors.js';
import { finish } from './pieces.js';

/** Every diagonal entry also grows by this share of itself. */
const RELATIVE_SHIFT = 1e-15;
/** A pivot below this share of its terms is lost in their rounding. It is replaced by a share large enough to damp the noise in its column. */
const [LOST, REPLACEMENT, LEAST_PIVOT] = [1e-15, 1e-10, 1e-30];
/** In double-double arithmetic a flop costs this many, and this share of the regularisation will do. */
export const EXTENDED_COST = 20;
const EXTENDED_LEVEL = 1e-10;
/** The flops of one piece of a factorisation. */
const PIECE = 5e7;
/** The Krylov search starts when plain refinement misses its aim by this factor. */
const SLACK = 10;
const KRYLOV_STEPS = 15;

export class SparseFactors implements Factors {
  readonly values: Float64Array;
  readonly flops: number;
  readonly plan: Int32Array;
  trusted = false;
  private readonly ldl: SparseKernels;
  private readonly kernels: NewtonKernels;
  private readonly shift: Float64Array;
  private readonly signs: Float64Array;
  private krylov?: { search: ConjugateResidual; residual: Float64Array; saved: Float64Array };

  constructor(
    private readonly space: Workspace,
    private readonly structure: Structure,
    cache: StructureCache | undefined,
    attempts: StructureCache,
    /** Whether to work in double-double arithmetic. */
    private readonly extended: boolean,
  ) {
    this.kernels = kernelsIn(space);
    this.ldl = space.kernels(sparseModule);
    const plan = planOnce(space, structure, cache, attempts);
    this.plan = plan;
    const header = readHeader(plan);
    this.flops = extended ? EXTENDED_COST * header.flops : header.flops;
    ({
      values: this.values,
      shift: this.shift,
      signs: this.signs,
    } = bindFactor(space, space.addressOf(plan), header, extended));
    this.signs.set(structure.signs);
  }

  factor(regularisation: Regularisation): number {
    return finish(this.factorInPieces(regularisation));
  }

  *factorInPieces(regularisation: Regularisation): Generator<void, number, void> {
    this.regularise(regularisation);
    if (this.extended) return this.ldl.sparseFactorExtended(LOST ** 2, LEAST_PIVOT ** 2, REPLACEMENT ** 2);
    this.ldl.sparseBegin(0, LOST, LEAST_PIVOT, REPLACEMENT);
    for (;;) {
      const replaced = this.ldl.sparseContinue(PIECE);
      if (replaced >= -1) return replaced;
      yield;
    }
  }

  private regularise({ level: given, balance, singular, holding = HOLDING_LEVEL }: Regularisation): void {
    const { space, kernels } = this;
    const { variables, equalities } = this.structure;
    const shift = space.addressOf(this.shift);
    const level = this.extended ? given * EXTENDED_LEVEL : given;
    const onVariables = (singular?.x ? Math.max(level, holding) : level) * SHIFT * balance;
    kernels.shiftDiagonal(variables, level * RELATIVE_SHIFT, onVariables, space.addressOf(this.signs), shift);
    const onEqualities = singular?.y ? Math.max(level, HOLDING_LEVEL) : level;
    if (equalities > 0) kernels.shiftEqualities(variables, equalities, onEqualities, SHIFT / balance, shift);
    this.trusted = false;
  }

  solve(b: Float64Array, x: Float64Array, share: number): number {
    const { space, ldl } = this;
    const right = b === x ? b.slice() : b;
    const error = ldl.sparseRefine(space.at(right), space.at(x), share, REFINEMENTS);
    space.settle();
    this.trusted = error <= share && ldl.sparseRefinements() === 0;
    return error > SLACK * share && error < Infinity ? this.search(right, x, share, error) : error;
  }

  private multiply(x: Float64Array, out: Float64Array): void {
    this.ldl.sparseMultiply(this.space.at(x), this.space.at(out));
    this.space.settle();
  }

  private search(b: Float64Array, x: Float64Array, share: number, error: number): number {
    const approximate = (residual: Float64Array, u: Float64Array, image: Float64Array) => {
      this.solveRegularised(residual, u);
      this.multiply(u, image);
    };
    this.krylov ??= {
      search: new ConjugateResidual(approximate, KRYLOV_STEPS),
      residual: zeros(b.length),
      saved: zeros(b.length),
    };
    const { search, residual, saved } = this.krylov;
    const size = maxAbs(b);
    const measure = () => {
      this.multiply(x, residual);
      for (let i = 0; i < b.length; i++) residual[i] = b[i] - residual[i];
      return maxAbs(residual) / size;
    };
    saved.set(x);
    measure();
    search.improve(x, residual, share * size);
    const improved = measure();
    if (improved < error) return improved;
    x.set(saved);
    return error;
  }

  solveRegularised(b: Float64Array, x: Float64Array): void {
    this.ldl.sparseSolve(this.space.at(b), this.space.at(x));
    this.space.settle();
  }

  release(): void {}
}
