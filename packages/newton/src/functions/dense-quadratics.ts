import type { Address, Workspace } from '@cocp/core/internal';
import { sparseModule } from '@cocp/linalg/internal';
import { kernelsIn, type NewtonKernels } from '../kernels.js';
import { type Batch, type Entries, type Member, putMember } from './batch.js';

const rankOf = ({ squares }: Member) => squares?.columns ?? 0;

/** From this rank on, forming Q once is cheaper than a rank update at every iteration. */
const isExpanded = (member: Member, size: number) => member.Q !== undefined || 3 * rankOf(member) >= size;

/** The length of a `Part`, and the places of two of its fields. */
const [PART, Q, COLUMNS] = [6, 3, 4];

/** Quadratics that are dense on one set of variables: see assembly/functions/dense-quadratics.ts. */
export class DenseQuadratics implements Batch {
  readonly entries: Entries;
  private readonly kernels: NewtonKernels;
  private readonly size: number;
  private readonly parts: Int32Array;
  /** The columns of the members without a Q_j, side by side, and a weight for each. */
  private readonly rank: number;
  private readonly columns: Address;
  private readonly columnWeights: Address;
  private readonly square: Address;

  constructor(
    private readonly space: Workspace,
    private readonly members: readonly Member[],
    variables: Int32Array,
  ) {
    const size = variables.length;
    const pairs = (size * (size + 1)) / 2;
    this.kernels = kernelsIn(space);
    this.size = size;
    this.rank = members.reduce((sum, member) => sum + (isExpanded(member, size) ? 0 : rankOf(member)), 0);
    this.columns = space.allocate(8 * size * this.rank);
    this.columnWeights = space.allocate(8 * this.rank);
    this.square = space.allocate(members.some(rankOf) ? 8 * size * size : 0);
    this.parts = space.int32(PART * members.length);
    let next = this.columns;
    members.forEach((member, m) => {
      const { j, offset } = member;
      const rank = rankOf(member);
      const expanded = isExpanded(member, size);
      const columns = expanded ? (offset ? space.allocate(8 * size * rank) : 0) : next;
      if (!expanded) next += 8 * size * rank;
      const a = space.allocate(8 * size);
      this.parts.set(
        [j, rank, a, expanded ? space.allocate(8 * pairs) : 0, columns, offset ? space.put(offset) : 0],
        PART * m,
      );
    });
    const [rows, columns] = [space.int32(pairs), space.int32(pairs)];
    this.entries = { rows, columns, values: space.float64(pairs) };
    this.kernels.bindDense(
      members.length,
      space.addressOf(this.parts),
      space.put(members.map(({ b }) => b)),
      size,
      space.putIntegers(variables),
      space.addressOf(rows),
      space.addressOf(columns),
    );
  }

  load(): void {
    const { space, size, parts } = this;
    const { top } = space;
    this.members.forEach((member, m) => {
      const columns = parts[PART * m + COLUMNS] || space.allocate(8 * size * rankOf(member), false);
      this.kernels.loadDense(m, putMember(space, member), columns);
      if (parts[PART * m + Q] !== 0) this.#addSquares(rankOf(member), columns, 0, parts[PART * m + Q]);
      space.top = top;
    });
  }

  /** packed += C diag(weights) Cᵀ, where `weights` may be 0 for none. */
  #addSquares(rank: number, C: Address, weights: Address, packed: Address): void {
    const { size, square } = this;
    if (rank === 0) return;
    const { product } = this.space.kernels(sparseModule);
    product(true, false, true, size, size, rank, 1, C, size, weights, C, size, 0, square, size);
    this.kernels.addLower(square, packed);
  }

  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { space } = this;
    this.kernels.evaluateDense(space.at(x), space.at(values), withGradients);
    space.settle();
  }

  weigh(w: Float64Array): void {
    const { space } = this;
    const packed = space.addressOf(this.entries.values);
    this.kernels.weighDense(space.at(w), packed, this.columnWeights);
    space.settle();
    this.#addSquares(this.rank, this.columns, this.columnWeights, packed);
  }

  bend(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void {
    const { space } = this;
    this.kernels.bendDense(space.at(v), space.at(w), space.at(forms), space.at(out));
    space.settle();
  }
}
