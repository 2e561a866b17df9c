import type { FactoredScaling } from '@cocp/core';
import type { Address } from '@cocp/core/internal';
import type { ConeGroup } from '../form/standard-form.js';
import type { Block, Direction, RightSide, Site } from './block.js';

/** The entries of a row that is worth setting apart. Matrix cones and the dense QR need every digit, and set none apart. */
export const LONG_ROW = 8;
export const NO_LONG_ROWS = 2 ** 30;

/** See assembly/system/factored-block.ts. */
export class FactoredBlock implements Block {
  private readonly block: Address;
  /** The scaling's own factor if it is in the workspace, and otherwise a copy. */
  private readonly R: Address;

  constructor(
    private readonly site: Site,
    private readonly group: ConeGroup,
    private readonly scaling: FactoredScaling,
    firstCone: number,
  ) {
    const { space, kernels, pattern } = site;
    this.block = kernels.planFactored(
      pattern,
      firstCone,
      group.copies,
      group.cone.dimension,
      group.offset,
      site.precise || group.cone.side ? NO_LONG_ROWS : LONG_ROW,
    );
    this.R = space.addressOf(scaling.factor) || space.put(scaling.factor);
  }

  assemble(): void {
    const { space, kernels, J } = this.site;
    const { factor } = this.scaling;
    if (!space.addressOf(factor)) space.f64.set(factor, this.R >>> 3);
    kernels.placeFactored(this.block, this.R, space.at(J.values));
    space.settle();
  }

  load({ s, target }: RightSide, out: Float64Array): void {
    const { space, kernels } = this.site;
    const first = 8 * this.group.offset;
    kernels.loadFactored(this.block, this.R, space.at(s) + first, space.at(target) + first, space.at(out));
    space.settle();
  }

  recover(_: RightSide, solution: Float64Array, { z }: Direction): void {
    const { space, kernels } = this.site;
    kernels.recoverFactored(this.block, this.R, space.at(solution), space.at(z) + 8 * this.group.offset);
    space.settle();
  }
}
