import type { OperatorScaling, SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import type { ScaledGroup } from '../cones/cones.js';
import type { Runs } from './block.js';
import { type Assembly, type Layout, scatter } from './layout.js';

interface Part {
  /** The copy's rows of J, without empty columns, and the place in J of each entry. */
  readonly slice: SparseMatrix;
  readonly sources: Int32Array;
  readonly firstEntry: number;
  readonly schur: (out: Float64Array) => void;
}

const triangle = (k: number) => (k * (k + 1)) / 2;

/** The most entries of one Schur complement: 20,000 variables in one cone. */
const MOST_ENTRIES = 2e8;

/** A group whose rows are eliminated, which adds JᵀWJ to the variables' block. */
export class SchurBlock {
  private readonly parts: Part[] = [];
  private readonly packed: Float64Array;

  constructor(
    readonly group: ScaledGroup,
    readonly scaling: OperatorScaling,
    private readonly J: SparseMatrix,
    private readonly constant: boolean,
    runs: Runs,
    layout: Layout,
  ) {
    const byCopy = Array.from({ length: group.copies }, (): number[] => []);
    for (let r = 0; r < runs.copies.length; r++) byCopy[runs.copies[r]].push(r);
    const widest = byCopy.reduce((most, own) => Math.max(most, own.length), 0);
    if (triangle(widest) > MOST_ENTRIES) {
      const message = `One ${group.cone.type} cone involves ${widest} variables, past the limit of 20,000`;
      throw Object.assign(new RangeError(message), { code: 'COCP_CAPACITY' });
    }
    this.packed = zeros(triangle(widest));
    byCopy.forEach((own, copy) => {
      if (own.length === 0) return;
      const { slice, sources } = this.cut(copy, own, runs);
      this.parts.push({ slice, sources, firstEntry: layout.count, schur: scaling.planSchur(copy, slice, constant) });
      layout.reserve(triangle(own.length));
      for (let j = 0; j < own.length; j++) {
        for (let i = j; i < own.length; i++) layout.addEntry(runs.columns[own[i]], runs.columns[own[j]]);
      }
    });
  }

  private cut(copy: number, own: readonly number[], runs: Runs): Pick<Part, 'slice' | 'sources'> {
    const { J, group } = this;
    const starts = integers(own.length + 1);
    for (let j = 0; j < own.length; j++) starts[j + 1] = starts[j] + runs.ends[own[j]] - runs.starts[own[j]];
    const count = starts[own.length];
    const [sources, indices, values] = [integers(count), integers(count), zeros(count)];
    const firstRow = group.offset + copy * group.cone.dimension;
    for (let j = 0, q = 0; j < own.length; j++) {
      for (let p = runs.starts[own[j]]; q < starts[j + 1]; p++, q++) {
        sources[q] = p;
        indices[q] = J.indices[p] - firstRow;
        values[q] = J.values[p];
      }
    }
    return { slice: { rows: group.cone.dimension, columns: own.length, starts, indices, values }, sources };
  }

  assemble(assembly: Assembly): void {
    for (const { slice, sources, firstEntry, schur } of this.parts) {
      if (!this.constant) for (let q = 0; q < sources.length; q++) slice.values[q] = this.J.values[sources[q]];
      const packed = this.packed.subarray(0, triangle(slice.columns));
      schur(packed);
      scatter(assembly, firstEntry, packed);
    }
  }
}
