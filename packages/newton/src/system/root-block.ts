import type { RootScaling, SparseMatrix } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import type { ConeGroup } from '../form/standard-form.js';
import type { Block, Direction, RightSide, Site } from './block.js';
import { NO_LONG_ROWS } from './factored-block.js';

/** The rows of a `FactoredBlock`, for an R that is only applied. */
export class RootBlock implements Block {
  private readonly firstUnknown: number;
  private readonly firstEntry: number;
  /** Each copy's rows of J, without empty columns. */
  private readonly slices: SparseMatrix[];
  private readonly image: Float64Array;

  constructor(
    private readonly site: Site,
    private readonly group: ConeGroup,
    private readonly scaling: RootScaling,
    private readonly firstCone: number,
  ) {
    const { space, kernels, pattern } = site;
    const { copies, offset } = group;
    const d = group.cone.dimension;
    [this.firstUnknown, this.firstEntry] = space.integers(
      kernels.planFactored(pattern, firstCone, copies, d, offset, NO_LONG_ROWS),
      2,
    );
    this.slices = Array.from({ length: copies }, (_, k) =>
      space.matrixAt(kernels.sliceOf(pattern, firstCone + k, offset + k * d, d)),
    );
    this.image = space.float64(d);
  }

  assemble(): void {
    const { space, kernels, J } = this.site;
    const { image, slices } = this;
    const d = image.length;
    const entries = space.at(J.values);
    for (let copy = 0; copy < slices.length; copy++)
      kernels.fillSlice(space.addressOf(slices[copy]), this.firstCone + copy, entries);
    space.settle();
    const column = zeros(d);
    let entry = this.firstEntry;
    slices.forEach(({ columns, starts, indices, values }, copy) => {
      for (let j = 0; j < columns; j++, entry += d) {
        column.fill(0);
        for (let p = starts[j]; p < starts[j + 1]; p++) column[indices[p]] = values[p];
        this.scaling.applyRoot(copy, false, column, image);
        kernels.clearEntries(entry, d);
        kernels.scatter(entry, d, space.addressOf(image));
      }
    });
    kernels.fillDiagonal(this.firstUnknown, slices.length * d, -1);
  }

  load({ s, target }: RightSide, out: Float64Array): void {
    const { offset, copies, cone } = this.group;
    this.#apply(false, s.subarray(offset), out.subarray(this.firstUnknown));
    for (let i = 0; i < copies * cone.dimension; i++) out[this.firstUnknown + i] -= target[offset + i];
  }

  recover(_: RightSide, solution: Float64Array, { z }: Direction): void {
    this.#apply(true, solution.subarray(this.firstUnknown), z.subarray(this.group.offset));
  }

  #apply(transposed: boolean, u: Float64Array, out: Float64Array): void {
    const d = this.group.cone.dimension;
    for (let copy = 0, o = 0; copy < this.group.copies; copy++, o += d) {
      this.scaling.applyRoot(copy, transposed, u.subarray(o, o + d), out.subarray(o, o + d));
    }
  }
}
