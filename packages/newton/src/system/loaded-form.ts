import type { ConvexFunction, SparseMatrix, StructureCache } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import { Workspace } from '@cocp/core/internal';
import { Cones } from '../cones/cones.js';
import type { StandardForm } from '../form/standard-form.js';
import { Functions } from '../functions/functions.js';
import { createJacobian, type Jacobian } from '../functions/jacobian.js';
import { Vectors } from '../vectors.js';
import { asRightSide, type Direction, plainDirection, type RightSide } from './block.js';
import { KktMatrix, type KktParts } from './kkt.js';

/** There is room for this many directions, and beyond that for this many on their way to a kernel from elsewhere. */
const DIRECTIONS = 16;
const STAGED = 4;

/** At least the scratch memory that it takes to scale a function again. Only a quadratic's batch can. */
const scalingBytes = ({ support, quadratic }: ConvexFunction) =>
  quadratic
    ? 64 *
      (support.length +
        (quadratic.Q?.values.length ?? 0) +
        (quadratic.squares?.values.length ?? 0) +
        (quadratic.squares?.columns ?? 0) +
        4)
    : Infinity;

/** A form in one workspace, with its functions, its cones, the Newton system's matrix and room for a method's vectors. */
export class LoadedForm {
  readonly A: SparseMatrix;
  readonly G: SparseMatrix;
  readonly H: SparseMatrix;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  readonly b: Float64Array;
  readonly h0: Float64Array;
  readonly vectors: Vectors;
  readonly functions: Functions;
  readonly jacobian: Jacobian;
  readonly cones: Cones;
  readonly matrix: KktMatrix;
  /** The bytes that stay free. */
  readonly reserve: number;
  /** The vectors that have been made, how many of them are in use, and the parts of those that are directions. */
  private readonly made: Float64Array[] = [];
  private used = 0;
  private readonly directions: Direction[] = [];

  static create(form: StandardForm, cache?: StructureCache): LoadedForm {
    const { n, A, G, H, functions } = form;
    let entries = A.values.length + G.values.length + H.values.length;
    let dense = 0;
    for (const { support, quadratic } of functions) {
      entries += quadratic?.Q?.values.length ?? 0;
      dense += 2 * support.length + (quadratic?.squares?.values.length ?? 0);
    }
    const attempts = {};
    const bytes = 768 * (n + A.rows + G.rows + H.columns) + 96 * entries + 16 * dense + 16_384;
    return Workspace.build(bytes, (space) => new LoadedForm(space, form, cache, attempts));
  }

  private constructor(
    readonly space: Workspace,
    public form: StandardForm,
    cache: StructureCache | undefined,
    attempts: StructureCache,
  ) {
    this.A = space.matrixAt(space.putMatrix(form.A));
    this.G = space.matrixAt(space.putMatrix(form.G));
    this.H = space.matrixAt(space.putMatrix(form.H));
    this.c = space.float64(form.c.length);
    this.weights = space.float64(form.weights.length);
    this.b = space.float64(form.b.length);
    this.h0 = space.float64(form.h0.length);
    this.vectors = new Vectors(space);
    this.functions = new Functions(form, space);
    this.jacobian = createJacobian(space, this.G, this.H);
    this.cones = new Cones(form.groups, false, space, form.n);
    this.matrix = new KktMatrix(this.partsWith(this.cones), 'plain', cache, space, attempts);
    const bytes = 8 * (this.matrix.size + form.n + form.b.length + 2 * form.h0.length + form.weights.length) + 256;
    this.reserve = STAGED * bytes;
    space.expect(this.reserve + DIRECTIONS * bytes);
    this.functions.load();
    this.#loadConstants();
  }

  /** Takes the numbers of a form with these patterns, functions and cones, for a new run. Returns false if it cannot. */
  reload(form: StandardForm): boolean {
    const { columns } = form.scales;
    if (columns.some((scale, j) => scale !== this.form.scales.columns[j])) {
      if (form.functions.reduce((sum, f) => sum + scalingBytes(f), 0) > this.space.free) return false;
      this.functions.load(columns);
    }
    this.form = form;
    this.A.values.set(form.A.values);
    this.G.values.set(form.G.values);
    this.H.values.set(form.H.values);
    this.#loadConstants();
    return true;
  }

  #loadConstants(): void {
    const { form } = this;
    this.matrix.loadConstants();
    this.c.set(form.c);
    this.weights.set(form.weights);
    this.b.set(form.b);
    this.h0.set(form.h0);
    this.used = 0;
  }

  partsWith(cones: Cones): KktParts {
    const { J } = this.jacobian;
    return { A: this.A, J, constantJacobian: J === this.G, batches: this.functions.batches, cones };
  }

  // These are in the workspace while there is room, and last for the run. They take the scratch end, whose pages the set-up has
  // already touched. A later run mostly asks for the same ones in the same order, and gets them again.

  vector(length: number): Float64Array {
    const { space, made } = this;
    if (made[this.used]?.length === length) return made[this.used++].fill(0);
    if (!(space.free - 8 * length > this.reserve)) return zeros(length);
    made[this.used] = space.doubles(space.allocate(8 * length, false), length);
    return made[this.used++].fill(0);
  }

  direction(): Direction {
    const { space, directions, used } = this;
    const { rows: m, columns: n } = this.A;
    const { rows } = this.G;
    const all = this.vector(n + m + 2 * rows);
    const at = space.addressOf(all);
    if (!at) return plainDirection(n, m, rows, all);
    if (directions[used]?.all !== all)
      directions[used] = {
        all,
        x: space.doubles(at, n),
        y: space.doubles(at + 8 * n, m),
        z: space.doubles(at + 8 * (n + m), rows),
        s: space.doubles(at + 8 * (n + m + rows), rows),
      };
    return directions[used];
  }

  rightSide(): RightSide {
    return asRightSide(this.direction());
  }
}
