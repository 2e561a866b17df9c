import type { SparseMatrix, StructureCache } from '@cocp/core';
import { maxAbs, setScaled, zeros } from '@cocp/core/data';
import { Workspace } from '@cocp/core/internal';
import { Cones } from '../cones/cones.js';
import type { ConeGroup, StandardForm } from '../form/standard-form.js';
import type { Functions } from '../functions/functions.js';
import { kernelsIn } from '../kernels.js';
import type { Vectors } from '../vectors.js';
import { asRightSide, type Direction, plainDirection, type RightSide } from './block.js';
import { SHIFT, type Singular } from './factors.js';
import { loadForm, releaseForm } from './kept-forms.js';
import { type Factorisation, KktMatrix } from './kkt.js';
import type { LoadedForm } from './loaded-form.js';
import { findQr } from './orthogonal-factors.js';
import { finish, type Pieces } from './pieces.js';
import { EXTENDED_COST } from './sparse-factors.js';

const MAX_POLISHES = 4;
/** The most entries and flops of a dense factorisation with twice the digits. */
const MOST_DENSE_ENTRIES = 1e7;
const MOST_PRECISE_FLOPS = 2e10;
/** An iteration spends about this many flops on each entry of the matrix, besides the factorisation. */
const FLOPS_PER_ENTRY = 100;
/** Whatever the `accuracy`, a solve aims for a residual between these shares of its right-hand side. */
const TIGHTEST = 1e-14;
const LOOSEST = 1e-3;

/**
 * One solve's working state for a form: the functions at a point, the cones' scaling, and the factored Newton system of
 * `RightSide`. Use: `moveTo(x)`, scale the `cones`, `factor(w)`, then `solve` as often as needed. `release` when done.
 */
export class NewtonSystem {
  readonly functions: Functions;
  /** Both are replaced when the factors change to another kind. */
  cones: Cones;
  matrix: KktMatrix;
  /** The default for the residual that a solve may leave. At 0 it is as small as rounding allows. */
  accuracy = 0;
  /** The default for the size of the multipliers over that of the variables, which splits the regularisation between them. */
  balance = 1;
  /** The largest residual left by a solve since the last `factor`. */
  error = 0;
  /** Whether the factors have twice the usual digits. */
  precise = false;
  private replaced = 0;
  /** Holds the matrix once it has more digits. */
  private preciseSpace?: Workspace;
  private released = false;
  /** Known from the first factorisation, when the scaling is still mild enough to tell. */
  private singular?: Singular;
  /** Scalar rows find their own ds, so with no others J dx is not needed. */
  private readonly polyhedral: boolean;
  /** @internal The form's data in the workspace, and operations on its vectors. */
  readonly loaded: LoadedForm;
  private readonly vectors: Vectors;
  private packed: Float64Array;
  private solution: Float64Array;
  private readonly work: Float64Array;
  private polishing?: { right: RightSide; correction: Direction; weighted: Float64Array };

  constructor(
    readonly form: StandardForm,
    private readonly cache?: StructureCache,
    /** The least multiple of the usual regularisation on variables that have a null space. */
    private readonly holding?: number,
  ) {
    const loaded = loadForm(form, cache);
    this.loaded = loaded;
    this.vectors = loaded.vectors;
    this.functions = loaded.functions;
    this.cones = loaded.cones;
    this.matrix = loaded.matrix;
    this.polyhedral = form.groups.every(({ cone }) => cone.componentwise);
    this.packed = loaded.vector(this.matrix.size);
    this.solution = loaded.vector(this.matrix.size);
    this.work = loaded.vector(this.eliminates ? form.h0.length : 0);
  }

  /** @internal An estimate of one iteration's work. */
  get flops(): number {
    const { factors, eliminated } = this.matrix;
    // A cone that is only applied takes a few dozen products of matrices with about its dimension in entries.
    const products = eliminated.reduce((sum, { group }) => sum + group.copies * group.cone.dimension ** 1.5, 0);
    return (factors.flops ?? 0) + FLOPS_PER_ENTRY * (factors.values.length + products);
  }

  /** Switches, for good, to factors with twice the digits, if they take at most `mostFlops`. The cones must then be scaled again. */
  sharpen(mostFlops: number): boolean {
    const { method, flops } = this.preciseChoice;
    const affordable = !this.precise && flops <= Math.min(mostFlops, MOST_PRECISE_FLOPS);
    if (affordable) this.switchTo(method);
    return affordable;
  }

  /** @internal The cheaper of the two factorisations with twice the digits, and its flops: Infinity if both are out of reach. */
  get preciseChoice(): { method: Factorisation; flops: number } {
    const { n, groups } = this.form;
    const total = (some: readonly ConeGroup[]) =>
      some.reduce((sum, { cone, copies }) => sum + copies * cone.dimension, 0);
    // A Schur complement has lost its digits before it is factored, so its cones come back as dense rows.
    const size = this.matrix.size + total(this.matrix.eliminated.map(({ group }) => group));
    const dense = (flops: number) => (flops <= MOST_PRECISE_FLOPS && size * n <= MOST_DENSE_ENTRIES ? flops : Infinity);
    const coupled = total(
      this.cones.groups.filter(({ scaling }) => scaling.kind === 'low-rank' && scaling.columns.length > 0),
    );
    const qr = dense(findQr(groups)?.cost(size, n, coupled).flops ?? Infinity);
    const extended =
      this.flops +
      (this.eliminates ? dense(EXTENDED_COST * size * n * n) : EXTENDED_COST * (this.matrix.factors.flops ?? 0));
    return extended < qr ? { method: 'extended', flops: extended } : { method: 'qr', flops: qr };
  }

  /** @internal */
  switchTo(method: Factorisation): void {
    this.cones.release();
    this.matrix.factors.release();
    this.precise = true;
    this.cones = new Cones(this.form.groups, true);
    const parts = this.loaded.partsWith(this.cones);
    // The pattern is usually the same.
    const { plan } = this.matrix.factors;
    const attempts = { analysis: plan && [plan] };
    this.matrix = Workspace.build(2 * this.loaded.space.capacity, (space) => {
      this.preciseSpace = space;
      const matrix = new KktMatrix(parts, method, undefined, space, attempts);
      space.expect(this.loaded.reserve + 8 * matrix.factors.values.length);
      matrix.loadConstants();
      return matrix;
    });
    this.packed = zeros(this.matrix.size);
    this.solution = zeros(this.matrix.size);
  }

  /** J = G + H f′(x), at the current point. */
  get J(): SparseMatrix {
    return this.loaded.jacobian.J;
  }

  /** Whether some cone's scaling is of the operator kind. */
  get eliminates(): boolean {
    return this.matrix.eliminated.length > 0;
  }

  /** The ranges of the rows of those cones. */
  get eliminatedRows(): (readonly [start: number, end: number])[] {
    return this.matrix.eliminated.map(({ group }) => [
      group.offset,
      group.offset + group.copies * group.cone.dimension,
    ]);
  }

  /** Whether some dx or dy changes nothing. */
  get isSingular(): boolean {
    return this.singular !== undefined && (this.singular.x || this.singular.y);
  }

  /** Whether a poor solve points to too little regularisation, rather than too much. */
  get unstable(): boolean {
    return this.replaced !== 0 || this.precise;
  }

  createDirection(): Direction {
    return plainDirection(this.form.n, this.form.b.length, this.form.h0.length);
  }

  createRightSide(): RightSide {
    return asRightSide(this.createDirection());
  }

  /** Evaluates the functions, their gradients and J. */
  moveTo(x: Float64Array): void {
    this.#checkLive();
    this.functions.moveTo(x);
    this.loaded.jacobian.update();
  }

  /** Factors with P = Σ w_j ∇²f_j and the cones' current scaling. Returns false when the matrix is not finite. */
  factor(w: Float64Array, level = 1, balance = this.balance): boolean {
    this.assemble(w);
    return this.refactor(level, balance);
  }

  /** @internal */
  assemble(w: Float64Array): void {
    this.#checkLive();
    this.functions.weigh(w);
    this.matrix.assemble();
  }

  /** Factors the same matrix with another amount of regularisation. */
  refactor(level: number, balance = this.balance): boolean {
    return finish(this.refactorInPieces(level, balance));
  }

  /** @internal Yields between the pieces of a long factorisation. */
  *refactorInPieces(level: number, balance = this.balance): Generator<void, boolean, void> {
    const { factors } = this.matrix;
    const regularisation = { level, balance, singular: this.singular, holding: this.holding };
    this.#checkLive();
    this.error = 0;
    this.replaced = factors.factorInPieces
      ? yield* factors.factorInPieces(regularisation)
      : factors.factor(regularisation);
    if (this.replaced >= 0) this.singular ??= this.#findSingular(level, balance);
    return this.replaced >= 0;
  }

  /** The factors magnify the null-space part of an arbitrary vector by the inverse of the regularisation. */
  #findSingular(level: number, balance: number): Singular {
    const { solution } = this;
    const { n, b } = this.form;
    const { space } = this.loaded;
    kernelsIn(space).fillArbitrary(n + b.length, space.at(solution.fill(0)));
    space.settle();
    this.matrix.factors.solveRegularised(solution, solution);
    const suspicious = 1e-4 / (level * SHIFT);
    return {
      x: this.vectors.maxAbs(solution.subarray(0, n)) * balance > suspicious,
      y: this.vectors.maxAbs(solution.subarray(n, n + b.length)) / balance > suspicious,
    };
  }

  /** Solves the whole system, aiming at a residual of `accuracy`. */
  solve(right: RightSide, out: Direction, accuracy = this.accuracy): void {
    const weighted = this.eliminates ? this.#polisher().weighted : this.work;
    this.weigh(right.s, weighted);
    this.solveReduced(right, weighted, out, false, accuracy);
    this.complete(right.target, out);
    if (this.eliminates) this.polish(right, out, 1e-12 * maxAbs(right.x), accuracy);
  }

  // Products with an operator scaling are dear, so the steps of `solve` are also offered singly. Several systems can then share
  // one `weigh`, and a combination of their solutions needs only one `complete`.

  /** out = W u on the eliminated rows. Other rows are left alone. */
  weigh(u: Float64Array, out: Float64Array): void {
    for (const { group, scaling } of this.matrix.eliminated) scaling.apply(group.part(u), group.part(out));
  }

  /**
   * Solves for everything but dz on the eliminated rows, which is left 0. `weighted` is `weigh(right.s)`.
   * A `rough` solve goes unchecked when the factors have so far needed no refinement. Returns the residual that is left.
   */
  solveReduced(
    right: RightSide,
    weighted: Float64Array,
    out: Direction,
    rough = false,
    accuracy = this.accuracy,
  ): number {
    const { packed, solution, matrix, work, J, vectors } = this;
    this.#checkLive();
    vectors.join(packed, right.x, right.y);
    for (const block of matrix.blocks) block.load(right, packed);
    if (this.eliminates) {
      for (const { group } of matrix.eliminated) {
        vectors.setSum(group.part(work), group.part(weighted), -1, group.part(right.target));
        group.part(out.z).fill(0);
      }
      vectors.addTransposedProduct(J, work, packed);
    }
    let error = 0;
    if (rough && matrix.factors.trusted) matrix.factors.solveRegularised(packed, solution);
    else error = this.#solveChecked(accuracy);
    this.error = Math.max(this.error, error);
    vectors.split(solution, out.x, out.y);
    if (!this.polyhedral) {
      vectors.setScaled(out.s, 1, right.s);
      vectors.addProduct(J, out.x, out.s, -1);
    }
    for (const block of matrix.blocks) block.recover(right, solution, out);
    return error;
  }

  #solveChecked(accuracy: number): number {
    const { packed, solution } = this;
    const size = this.vectors.maxAbs(packed);
    if (size === 0) solution.fill(0);
    const share = Math.min(LOOSEST, Math.max(TIGHTEST, accuracy / size));
    return size === 0 ? 0 : size * this.matrix.factors.solve(packed, solution, share);
  }

  /** dz = r − W ds on the eliminated rows. */
  complete(target: Float64Array, out: Direction): void {
    this.weigh(out.s, out.z);
    for (const { group } of this.matrix.eliminated) {
      const dz = group.part(out.z);
      this.vectors.setSum(dz, group.part(target), -1, dz);
    }
  }

  /**
   * A Schur complement and a product with W round differently, which shows as an error in the first equation.
   * Corrects the direction until that error is within `tolerance` or stops falling.
   */
  polish(right: Pick<RightSide, 'x'>, out: Direction, tolerance: number, accuracy = this.accuracy): number {
    if (!this.eliminates) return 0;
    const { right: residual, correction, weighted } = this.#polisher();
    let error = this.#dualError(right.x, out, residual.x);
    for (let count = 0; count < MAX_POLISHES && error > tolerance; count++) {
      this.solveReduced(residual, weighted.fill(0), correction, false, accuracy);
      this.complete(residual.target, correction);
      const next = this.#dualError(residual.x, correction, residual.x);
      if (!(next < error)) break;
      this.vectors.addScaled(out.all, 1, correction.all);
      if (next > error / 2) return next;
      error = next;
    }
    return error;
  }

  #polisher() {
    this.polishing ??= {
      right: this.loaded.rightSide(),
      correction: this.loaded.direction(),
      weighted: this.loaded.vector(this.work.length),
    };
    return this.polishing;
  }

  /** out = wanted − (P dx + Aᵀdy + Jᵀdz). Returns its largest entry. */
  #dualError(wanted: Float64Array, { x, y, z }: Direction, out: Float64Array): number {
    setScaled(out, 1, wanted);
    this.functions.addHessianProduct(x, out, -1);
    this.vectors.addTransposedProduct(this.loaded.A, y, out, -1);
    this.vectors.addTransposedProduct(this.J, z, out, -1);
    return maxAbs(out);
  }

  /**
   * Inverse iteration from x and y: their parts in the null spaces {x : Px = Ax = Jx = 0} and {y : Aᵀy = 0}, if they have any.
   * The factors magnify those parts by the inverse of the regularisation.
   */
  nullVectors(x: Float64Array, y: Float64Array): { x: Float64Array; y: Float64Array } {
    const { packed, matrix } = this;
    const magnify = (start: Float64Array, offset: number) => {
      const vector = start.slice();
      for (let count = 0; count < 4; count++) {
        packed.fill(0).set(vector, offset);
        matrix.factors.solveRegularised(packed, packed);
        vector.set(packed.subarray(offset, offset + vector.length));
        setScaled(vector, 1 / (maxAbs(vector) || 1), vector);
      }
      return vector;
    };
    return { x: magnify(x, 0), y: magnify(y, x.length) };
  }

  /** Released memory may be another solve's. */
  #checkLive(): void {
    if (this.released) throw new Error('This Newton system has been released');
  }

  /** Hands pooled memory back. */
  release(): void {
    if (this.released) return;
    this.released = true;
    this.cones.release();
    this.matrix.factors.release();
    this.preciseSpace?.release();
    releaseForm(this.loaded, this.cache);
  }
}

export const factorInPieces = (system: NewtonSystem, w: Float64Array): Pieces<boolean> => {
  system.assemble(w);
  return system.refactorInPieces(1);
};

export const loadedOf = (system: NewtonSystem): LoadedForm => system.loaded;
