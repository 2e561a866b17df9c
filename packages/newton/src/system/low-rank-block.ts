import type { LowRankScaling, SparseMatrix } from '@cocp/core';
import { integers, integersOf, zeros } from '@cocp/core/data';
import type { ConeGroup } from '../form/standard-form.js';

import type { Block, Direction, RightSide, Runs } from './block.js';
import { type Assembly, type Layout, Role } from './layout.js';

/**
 * Rows J dx − W⁻¹dz = s − W⁻¹r. Each low-rank column of W⁻¹ gets an unknown of its own, so a large cone stays sparse.
 * When W is diagonal, a row with a single entry, such as a bound, goes straight into that variable's diagonal.
 */
export class LowRankBlock implements Block {
  /** The rows with an unknown, counted from the group's offset. Their unknowns are consecutive. */
  private readonly kept: Int32Array;
  private readonly firstUnknown: number;
  private readonly firstExtra: number;
  private readonly firstEntry: number;
  /** The places in J of the kept rows' entries, and of the single entries with their columns. */
  private readonly sources: Int32Array;
  private readonly singles: Int32Array;
  private readonly singleColumns: Int32Array;
  /** Their rows, from the offset, and each entry over its row's diagonal entry of W⁻¹. */
  private readonly singleRows: Int32Array;
  private readonly singleRatios: Float64Array;

  constructor(
    private readonly group: ConeGroup,
    private readonly scaling: LowRankScaling,
    private readonly J: SparseMatrix,
    runs: Runs,
    layout: Layout,
  ) {
    const { offset, copies, cone } = group;
    const size = copies * cone.dimension;
    const counts = integers(size);
    for (let r = 0; r < runs.starts.length; r++)
      for (let p = runs.starts[r]; p < runs.ends[r]; p++) counts[J.indices[p] - offset]++;
    const unknownOf = integers(size).fill(-1);
    const kept: number[] = [];
    this.firstUnknown = layout.roles.length;
    for (let i = 0; i < size; i++) {
      if (counts[i] === 1 && scaling.columns.length === 0) continue;
      unknownOf[i] = layout.addUnknowns(1, Role.row);
      kept.push(i);
    }
    this.kept = integersOf(kept);

    this.firstEntry = layout.count;
    const [sources, singles, singleColumns]: number[][] = [[], [], []];
    for (let r = 0; r < runs.starts.length; r++) {
      for (let p = runs.starts[r]; p < runs.ends[r]; p++) {
        const unknown = unknownOf[J.indices[p] - offset];
        if (unknown >= 0) {
          layout.addEntry(unknown, runs.columns[r]);
          sources.push(p);
        } else {
          singles.push(p);
          singleColumns.push(runs.columns[r]);
        }
      }
    }
    [this.sources, this.singles, this.singleColumns] = [sources, singles, singleColumns].map((list) =>
      integersOf(list),
    );

    this.singleRows = integersOf(singles.map((p) => J.indices[p] - offset));
    this.singleRatios = zeros(singles.length);

    this.firstExtra = layout.roles.length;
    for (const sign of scaling.signs) {
      const first = layout.addUnknowns(copies, sign > 0 ? Role.column : Role.negativeColumn);
      for (let i = 0; i < size; i++) layout.addEntry(first + Math.floor(i / cone.dimension), unknownOf[i]);
    }
    for (const j of singleColumns) layout.addEntry(j, j);
  }

  assemble({ values, positions, diagonal }: Assembly): void {
    const { kept, sources, singles, singleRows, singleColumns, singleRatios, firstUnknown } = this;
    const entries = this.J.values;
    const { copies } = this.group;
    const { diagonal: D, columns, signs } = this.scaling;
    let e = this.firstEntry;
    for (let q = 0; q < sources.length; q++) values[positions[e++]] = entries[sources[q]];
    for (let q = 0; q < kept.length; q++) values[diagonal[firstUnknown + q]] = -D[kept[q]];
    for (let q = 0; q < singles.length; q++) {
      const entry = entries[singles[q]];
      singleRatios[q] = entry / D[singleRows[q]];
      values[diagonal[singleColumns[q]]] += entry * singleRatios[q];
    }
    for (let c = 0; c < columns.length; c++) {
      for (let i = 0; i < D.length; i++) values[positions[e++]] = columns[c][i];
      for (let k = 0; k < copies; k++) values[diagonal[this.firstExtra + c * copies + k]] = signs[c];
    }
  }

  load({ s, target }: RightSide, out: Float64Array): void {
    const { kept, singleRows, singleColumns, singleRatios, firstUnknown } = this;
    const { offset } = this.group;
    for (let q = 0; q < kept.length; q++) out[firstUnknown + q] = s[offset + kept[q]] - target[offset + kept[q]];
    for (let q = 0; q < singleRows.length; q++) {
      const i = offset + singleRows[q];
      out[singleColumns[q]] += singleRatios[q] * (s[i] - target[i]);
    }
  }

  recover({ s, target }: RightSide, solution: Float64Array, { s: ds, z: dz }: Direction): void {
    const { kept, singles, singleRows, singleColumns, firstUnknown } = this;
    const entries = this.J.values;
    const { offset, cone } = this.group;
    const D = this.scaling.diagonal;
    for (let q = 0; q < singles.length; q++) {
      const i = offset + singleRows[q];
      ds[i] = s[i] - entries[singles[q]] * solution[singleColumns[q]];
      dz[i] = (target[i] - ds[i]) / D[i - offset];
    }
    const { componentwise } = cone;
    for (let q = 0; q < kept.length; q++) {
      const i = offset + kept[q];
      dz[i] = solution[firstUnknown + q];
      // A slack near 0 is far smaller than the error of the solve. Taken from the centring condition, its step keeps its digits.
      if (componentwise) ds[i] = target[i] - D[i - offset] * dz[i];
    }
  }
}
