import type { QuadraticForm, SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import { Arena, type DenseKernels, gemv, syrk } from '@cocp/linalg';
import type { StandardForm } from '../form/standard-form.js';
import { type Batch, type Entries, lowerTriangle } from './batch.js';

/** A function, by its position in the form, as it was written: with an offset it is ½‖Cᵀu + offset‖² + a·u + b. */
export interface Member extends Omit<QuadraticForm, 'unexpanded'> {
  readonly j: number;
  readonly offset: Float64Array | undefined;
}

const rankOf = ({ squares }: Member) => squares?.columns ?? 0;

/** From this rank on, forming Q once is cheaper than a rank update at every iteration. */
const isExpanded = (member: Member, size: number) => member.Q !== undefined || 3 * rankOf(member) >= size;

/**
 * Quadratics that are dense on one set of variables, on the SIMD kernels. Each is kept as a whole matrix Q_j, or as its
 * columns of one matrix C of squares. One with an offset always has columns, since its value must come from its residual.
 */
export class DenseQuadratics implements Batch {
  readonly entries: Entries;
  private readonly arena: Arena;
  private readonly size: number;
  /** First those with Q_j alone, up to `plain`; then those with Q_j and columns, up to `expanded`; then those with columns alone. */
  private readonly members: readonly Member[];
  private readonly plain: number;
  private readonly expanded: number;
  /** Where each member's columns start in C. */
  private readonly firstSquare: Int32Array;
  /** For each of the form's variables, its position among this batch's. */
  private readonly local: Int32Array;
  private readonly Q: Float64Array;
  private readonly C: Float64Array;
  private readonly offsets: Float64Array;
  /** The ends of C and of `projections` that belong to members without Q_j. */
  private readonly lowRank: { readonly C: Float64Array; readonly projections: Float64Array };
  private readonly a: Float64Array;
  private readonly products: Float64Array;
  private readonly projections: Float64Array;
  private readonly memberWork: Float64Array;
  private readonly sum: Float64Array;
  private readonly u: Float64Array;

  constructor(
    form: StandardForm,
    private readonly gradients: SparseMatrix,
    members: readonly Member[],
    private readonly variables: Int32Array,
  ) {
    const size = variables.length;
    const whole = members.filter((member) => isExpanded(member, size));
    const plain = whole.filter(({ offset }) => !offset);
    this.members = [
      ...plain,
      ...whole.filter(({ offset }) => offset),
      ...members.filter((member) => !isExpanded(member, size)),
    ];
    this.size = size;
    this.plain = plain.length;
    this.expanded = whole.length;
    const k = members.length;
    this.firstSquare = integers(k + 1);
    for (let m = plain.length; m < k; m++) this.firstSquare[m + 1] = this.firstSquare[m] + rankOf(this.members[m]);
    const rank = this.firstSquare[k];
    const widest = plain.reduce((most, member) => Math.max(most, rankOf(member)), 0);

    this.arena = Arena.acquire(8 * (size * (size * (whole.length + 1) + rank + widest + 2 * k + 1) + rank + k));
    const take = (length: number) => this.arena.float64(length);
    [this.Q, this.C, this.a] = [take(size * size * whole.length), take(size * rank), take(size * k)];
    [this.products, this.projections, this.memberWork] = [take(size * k), take(rank), take(k)];
    [this.sum, this.u] = [take(size * size), take(size)];
    this.offsets = zeros(rank);
    const first = this.firstSquare[whole.length];
    this.lowRank = { C: this.C.subarray(size * first), projections: this.projections.subarray(first) };

    this.local = integers(form.n);
    for (let i = 0; i < size; i++) this.local[variables[i]] = i;
    const scratch = take(size * widest);
    for (let m = 0; m < k; m++) this.load(m, form.scales.columns, scratch);
    this.entries = lowerTriangle(variables);
  }

  private load(m: number, scales: Float64Array, scratch: Float64Array): void {
    const { size, gradients } = this;
    const { j, Q, squares, offset, a } = this.members[m];
    const place = integers(a.length);
    const scale = zeros(a.length);
    for (let p = 0; p < a.length; p++) {
      const column = gradients.indices[gradients.starts[j] + p];
      place[p] = this.local[column];
      scale[p] = scales[column];
      this.a[m * size + place[p]] = a[p] * scale[p];
    }
    const columns = m < this.plain ? scratch : this.C.subarray(size * this.firstSquare[m]);
    if (squares) scatter(squares, place, scale, columns.fill(0, 0, size * squares.columns), size);
    if (offset) this.offsets.set(offset, this.firstSquare[m]);
    if (m >= this.expanded) return;
    const matrix = this.Q.subarray(m * size * size, (m + 1) * size * size);
    for (let column = 0; Q && column < Q.columns; column++) {
      for (let p = Q.starts[column]; p < Q.starts[column + 1]; p++) {
        matrix[place[column] * size + place[Q.indices[p]]] = Q.values[p] * scale[column] * scale[Q.indices[p]];
      }
    }
    if (squares) syrk(this.arena, false, size, squares.columns, 1, columns, size, 1, matrix, size);
    mirror(matrix, size);
  }

  /** products = Q_j u, or else projections = Cᵀu. If `shifted`, members with offsets take the second way, and add them. */
  private project(x: Float64Array, shifted: boolean): void {
    const { arena, size, u, variables } = this;
    const count = shifted ? this.plain : this.expanded;
    const C = shifted ? this.C : this.lowRank.C;
    const projections = shifted ? this.projections : this.lowRank.projections;
    for (let i = 0; i < size; i++) u[i] = x[variables[i]];
    if (shifted) projections.set(this.offsets);
    gemv(arena, true, size, size * count, 1, this.Q, size, u, 0, this.products);
    gemv(arena, true, size, projections.length, 1, C, size, u, shifted ? 1 : 0, projections);
    gemv(arena, true, size, count, 1, this.products, size, u, 0, this.memberWork);
    for (let m = count; m < this.members.length; m++) {
      let form = 0;
      for (let r = this.firstSquare[m]; r < this.firstSquare[m + 1]; r++)
        form += this.projections[r] * this.projections[r];
      this.memberWork[m] = form;
    }
  }

  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { size, members, memberWork, products, a } = this;
    this.project(x, true);
    gemv(this.arena, true, size, members.length, 1, a, size, this.u, 0.5, memberWork);
    for (let m = 0; m < members.length; m++) values[members[m].j] = memberWork[m] + members[m].b;
    if (!withGradients) return;

    const kernels = this.arena.kernels<DenseKernels>();
    kernels.axpy(size * this.plain, 1, a.byteOffset, products.byteOffset);
    products.set(a.subarray(size * this.plain), size * this.plain);
    for (let m = this.plain; m < members.length; m++) {
      const first = this.firstSquare[m];
      const [C, t] = [this.C.byteOffset + 8 * size * first, this.projections.byteOffset + 8 * first];
      kernels.gemv(false, size, this.firstSquare[m + 1] - first, 1, C, size, t, 1, products.byteOffset + 8 * size * m);
    }
    for (let m = 0; m < members.length; m++) this.storeGradient(m);
  }

  private storeGradient(m: number): void {
    const { size, local, products } = this;
    const { starts, indices, values } = this.gradients;
    const { j } = this.members[m];
    if (starts[j + 1] - starts[j] === size) values.set(products.subarray(m * size, (m + 1) * size), starts[j]);
    else for (let p = starts[j]; p < starts[j + 1]; p++) values[p] = products[m * size + local[indices[p]]];
  }

  weigh(w: Float64Array): void {
    const { arena, size, members, sum, projections, lowRank } = this;
    for (let m = 0; m < members.length; m++) {
      this.memberWork[m] = w[members[m].j];
      for (let r = this.firstSquare[m]; r < this.firstSquare[m + 1]; r++) projections[r] = this.memberWork[m];
    }
    if (this.expanded > 0)
      gemv(arena, false, size * size, this.expanded, 1, this.Q, size * size, this.memberWork, 0, sum);
    else sum.fill(0);
    if (lowRank.projections.length > 0)
      syrk(arena, false, size, lowRank.projections.length, 1, lowRank.C, size, 1, sum, size, lowRank.projections);
    const { values } = this.entries;
    for (let column = 0, p = 0; column < size; column++) {
      for (let row = column; row < size; row++) values[p++] = sum[column * size + row];
    }
  }

  bend(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void {
    const { arena, size, members, memberWork, projections, lowRank, u } = this;
    this.project(v, false);
    for (let m = 0; m < members.length; m++) {
      forms[members[m].j] = memberWork[m];
      memberWork[m] = w[members[m].j];
      for (let r = this.firstSquare[m]; r < this.firstSquare[m + 1]; r++) projections[r] *= memberWork[m];
    }
    u.fill(0);
    gemv(arena, false, size, this.expanded, 1, this.products, size, memberWork, 1, u);
    gemv(arena, false, size, lowRank.projections.length, 1, lowRank.C, size, lowRank.projections, 1, u);
    for (let i = 0; i < size; i++) out[this.variables[i]] += u[i];
  }

  release(): void {
    this.arena.release();
  }
}

/** Writes the squares as dense columns of length `size`. */
function scatter(squares: SparseMatrix, place: Int32Array, scale: Float64Array, out: Float64Array, size: number): void {
  const { starts, indices, values } = squares;
  for (let r = 0, p = 0; r < squares.columns; r++) {
    for (const end = starts[r + 1]; p < end; p++) out[r * size + place[indices[p]]] = values[p] * scale[indices[p]];
  }
}

function mirror(matrix: Float64Array, size: number): void {
  for (let column = 1; column < size; column++) {
    for (let row = 0; row < column; row++) matrix[column * size + row] = matrix[row * size + column];
  }
}
