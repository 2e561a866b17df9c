import type { OperatorScaling, SparseMatrix } from '@cocp/core';
import { capacityError } from '@cocp/core/internal';
import type { ScaledGroup } from '../cones/cones.js';
import type { Site } from './block.js';
import type { Factors } from './factors.js';

/** The most variables in one Schur complement. */
const MOST_VARIABLES = 20_000;

const triangle = (k: number) => (k * (k + 1)) / 2;

/** A scaling that eliminates its cone's last variables too. They stay out of the Schur complement, and it makes the factors find them. */
export interface Absorbing {
  readonly absorbed?: number;
  absorb?(factors: Factors, diagonal: Int32Array, J: SparseMatrix, offset: number): Factors;
}

const widthOf = (scaling: object, runStarts: Int32Array, cone: number) =>
  runStarts[cone + 1] - runStarts[cone] - ((scaling as Absorbing).absorbed ?? 0);

/** How many entries a group's Schur complements have. */
export function countSchurEntries(
  { cone, copies, scaling }: ScaledGroup,
  runStarts: Int32Array,
  firstCone: number,
): number {
  let count = 0;
  for (let k = firstCone; k < firstCone + copies; k++) {
    const width = widthOf(scaling, runStarts, k);
    if (width > MOST_VARIABLES)
      throw capacityError(`One ${cone.type} cone involves ${width} variables, past the limit of 20,000`);
    count += triangle(width);
  }
  return count;
}

interface Part {
  readonly copy: number;
  /** The copy's rows of J, without empty columns. */
  readonly slice: SparseMatrix;
  readonly firstEntry: number;
  readonly entries: number;
  schur?: (out: Float64Array) => void;
}

/** A group whose rows are eliminated, which adds JᵀWJ to the variables' block. */
export class SchurBlock {
  readonly group: ScaledGroup;
  readonly scaling: OperatorScaling;
  private readonly parts: Part[] = [];
  private readonly packed: Float64Array;

  /** @internal */
  constructor(
    private readonly site: Site,
    group: ScaledGroup,
    scaling: OperatorScaling,
    private readonly firstCone: number,
  ) {
    this.group = group;
    this.scaling = scaling;
    const { space, kernels, pattern, runStarts } = site;
    const d = group.cone.dimension;
    for (let copy = 0, cone = firstCone; copy < group.copies; copy++, cone++) {
      if (runStarts[cone] === runStarts[cone + 1]) continue;
      const slice = space.matrixAt(kernels.sliceOf(pattern, cone, group.offset + copy * d, d));
      const width = widthOf(scaling, runStarts, cone);
      this.parts.push({ copy, slice, firstEntry: kernels.addClique(cone, width), entries: triangle(width) });
    }
    const most = this.parts.reduce((widest, { entries }) => Math.max(widest, entries), 0);
    this.packed = space.doubles(space.allocate(8 * most), most);
  }

  /** @internal */
  clear(): void {
    for (const { entries, firstEntry } of this.parts) this.site.kernels.clearEntries(firstEntry, entries);
  }

  assemble(_assembly?: unknown): void {
    const { space, kernels, J, constantJacobian } = this.site;
    for (const part of this.parts) {
      const { copy, slice, firstEntry, entries } = part;
      if (!(part.schur && constantJacobian))
        kernels.fillSlice(space.addressOf(slice), this.firstCone + copy, space.at(J.values));
      space.settle();
      part.schur ??= this.scaling.planSchur(copy, slice, constantJacobian);
      part.schur(this.packed.subarray(0, entries));
      kernels.scatter(firstEntry, entries, space.addressOf(this.packed));
    }
  }
}
