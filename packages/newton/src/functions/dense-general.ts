import type { HessianSquares, SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import { hasRankOne, hessianColumn, type Workspace } from '@cocp/core/internal';
import { sparseModule } from '@cocp/linalg/internal';
import type { StandardForm } from '../form/standard-form.js';
import { type Entries, lowerTriangle } from './batch.js';
import { GeneralFunctions } from './general.js';

/** A function by its position in the form. One that declares no squares is tried for rank one at each point. */
export interface LowRank {
  readonly j: number;
  readonly hessian: HessianSquares | undefined;
  readonly width: number;
}

/** Functions of low rank that are dense on one set of variables. Their Hessians add up to one product, C diag(weights) Cᵀ. */
export class DenseGeneral extends GeneralFunctions {
  readonly entries: Entries;
  /** For each of the form's variables, its position among this batch's. */
  private readonly local: Int32Array;
  private readonly columns: Float64Array;
  private readonly weights: Float64Array;
  private readonly square: Float64Array;
  /** Each function's part of `weights`. */
  private readonly own: readonly Float64Array[];
  private readonly spare: readonly Float64Array[];

  constructor(
    private readonly space: Workspace,
    form: StandardForm,
    gradients: SparseMatrix,
    private readonly parts: readonly LowRank[],
    private readonly variables: Int32Array,
  ) {
    super(
      form,
      gradients,
      parts.map(({ j }) => j),
    );
    const size = variables.length;
    const rank = parts.reduce((sum, { width }) => sum + width, 0);
    this.entries = lowerTriangle(variables);
    this.local = integers(form.n);
    for (let i = 0; i < size; i++) this.local[variables[i]] = i;
    this.columns = space.float64(size * rank);
    this.weights = space.float64(rank);
    this.square = space.float64(size * size);
    this.spare = [zeros(size), zeros(size)];
    const { columns, local } = this;
    let first = 0;
    this.own = parts.map(({ j, hessian, width }) => {
      if (hessian) {
        const { starts, indices, values } = hessian.squares;
        const [support, start] = [gradients.indices, gradients.starts[j]];
        for (let r = 0, p = 0; r < width; r++)
          for (; p < starts[r + 1]; p++) columns[(first + r) * size + local[support[start + indices[p]]]] = values[p];
      }
      first += width;
      return this.weights.subarray(first - width, first);
    });
  }

  /** Writes function j's square to column r, if it has rank one here. Otherwise this adds its whole Hessian, with the weight. */
  #probe(j: number, r: number, weight: number): boolean {
    const { point, columns, square, local } = this;
    const { starts, indices } = this.gradients;
    const [f, size, start, length] = [
      this.form.functions[j],
      this.variables.length,
      starts[j],
      starts[j + 1] - starts[j],
    ];
    const [c, column] = length === size ? this.spare : this.spare.map((array) => array.subarray(0, length));
    const rankOne = hasRankOne(f, point, c, column);
    for (let p = 0; p < length; p++) {
      const place = local[indices[start + p]];
      columns[r * size + place] = rankOne ? c[p] : 0;
      if (rankOne) continue;
      hessianColumn(f, point, p, column);
      for (let q = p; q < length; q++) square[place * size + local[indices[start + q]]] += weight * column[q];
    }
    return rankOne;
  }

  weigh(w: Float64Array): void {
    const { space, form, point, columns, weights, square, variables, parts, own } = this;
    const size = variables.length;
    let first = 0;
    square.fill(0);
    for (let m = 0; m < parts.length; m++) {
      const { j, hessian, width } = parts[m];
      if (hessian) hessian.weights(point, own[m]);
      else own[m][0] = this.#probe(j, first, w[j]) ? 1 : 0;
      for (const end = first + width; first < end; first++) weights[first] *= w[j];
    }
    const [C, D, out] = [columns, weights, square].map((array) => space.addressOf(array));
    space.kernels(sparseModule).product(true, false, true, size, size, first, 1, C, size, D, C, size, 1, out, size);
    const scales = form.scales.columns;
    for (let j = 0, e = 0; j < size; j++)
      for (let i = j; i < size; i++)
        this.entries.values[e++] = square[j * size + i] * scales[variables[i]] * scales[variables[j]];
  }
}
