import type { LowRankScaling } from '@cocp/core';
import type { Address } from '@cocp/core/internal';
import type { ConeGroup } from '../form/standard-form.js';
import type { Block, Direction, RightSide, Site } from './block.js';

/** See assembly/system/low-rank-block.ts. */
export class LowRankBlock implements Block {
  private readonly block: Address;
  /** W⁻¹'s diagonal: the scaling's own if it is in the workspace, and otherwise a copy. */
  private readonly D: Address;

  constructor(
    private readonly site: Site,
    private readonly group: ConeGroup,
    private readonly scaling: LowRankScaling,
    firstCone: number,
  ) {
    const { space, kernels, pattern } = site;
    const { cone, copies, offset } = group;
    const signs = space.putIntegers(scaling.signs);
    this.block = kernels.planLowRank(pattern, firstCone, copies, cone.dimension, offset, scaling.signs.length, signs);
    this.D = space.addressOf(scaling.diagonal) || space.put(scaling.diagonal);
  }

  assemble(): void {
    const { space, kernels, J, placed } = this.site;
    const { diagonal, columns, signs } = this.scaling;
    if (!placed) kernels.placeRows(this.block, space.at(J.values));
    if (!space.addressOf(diagonal)) space.f64.set(diagonal, this.D >>> 3);
    kernels.placeDiagonal(this.block, this.D);
    for (let c = 0; c < columns.length; c++) {
      kernels.placeColumn(this.block, c, signs[c], space.at(columns[c]));
      space.settle();
    }
    space.settle();
  }

  load({ s, target }: RightSide, out: Float64Array): void {
    const { space, kernels } = this.site;
    const first = 8 * this.group.offset;
    kernels.loadLowRank(this.block, space.at(s) + first, space.at(target) + first, space.at(out));
    space.settle();
  }

  recover({ s, target }: RightSide, solution: Float64Array, out: Direction): void {
    const { space, kernels } = this.site;
    const first = 8 * this.group.offset;
    kernels.recoverLowRank(
      this.block,
      this.group.cone.componentwise === true,
      this.D,
      space.at(s) + first,
      space.at(target) + first,
      space.at(solution),
      space.at(out.s) + first,
      space.at(out.z) + first,
    );
    space.settle();
  }
}
