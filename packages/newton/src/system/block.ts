import type { SparseMatrix } from '@cocp/core';
import { integers } from '@cocp/core/data';
import type { ConeGroup } from '../form/standard-form.js';
import { type Assembly, type Layout, Role } from './layout.js';

/**
 * The right-hand sides of the Newton system
 *
 *     P dx + Aᵀdy + Jᵀdz = x,    A dx = y,    J dx + ds = s,    dz + W ds = r,
 *
 * where `target` is r in the coordinates that `Cones.target` writes.
 */
export interface RightSide {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly target: Float64Array;
}

/** (dx, dy, dz, ds), which are also the parts of `all`. */
export interface Direction {
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly s: Float64Array;
}

/** One group of cones in the factored matrix. */
export interface Block {
  assemble(assembly: Assembly): void;
  /** Puts the group's share into the matrix's right-hand side. */
  load(right: RightSide, out: Float64Array): void;
  /** Reads the group's dz from the matrix's solution. `out.s` arrives as s − J dx, or as s if every cone is componentwise. */
  recover(right: RightSide, solution: Float64Array, out: Direction): void;
}

/** The stretches of J's columns that fall within one copy of a group's cone, in the order of the columns. */
export interface Runs {
  readonly copies: number[];
  readonly columns: number[];
  readonly starts: number[];
  readonly ends: number[];
}

/** The runs of each group, from one pass over J. */
export function findRuns(J: SparseMatrix, groups: readonly ConeGroup[]): Runs[] {
  const runs = groups.map((): Runs => ({ copies: [], columns: [], starts: [], ends: [] }));
  const groupOf = integers(J.rows);
  for (let g = 1; g < groups.length; g++) groupOf.fill(g, groups[g].offset, groups[g + 1]?.offset);
  for (let j = 0, p = 0; j < J.columns; j++) {
    for (const end = J.starts[j + 1]; p < end; ) {
      const g = groupOf[J.indices[p]];
      const { offset, cone } = groups[g];
      const copy = ((J.indices[p] - offset) / cone.dimension) | 0;
      runs[g].copies.push(copy);
      runs[g].columns.push(j);
      runs[g].starts.push(p);
      for (const limit = offset + (copy + 1) * cone.dimension; p < end && J.indices[p] < limit; ) p++;
      runs[g].ends.push(p);
    }
  }
  return runs;
}

/** Adds an unknown for each of a group's rows, and a full column of a copy's rows for each run. Returns the first unknown. */
export function placeUnitRows({ cone, copies }: ConeGroup, runs: Runs, layout: Layout): number {
  const d = cone.dimension;
  const first = layout.addUnknowns(copies * d, Role.unitRow);
  layout.reserve(runs.copies.length * d);
  for (let r = 0; r < runs.copies.length; r++) {
    for (let i = 0; i < d; i++) layout.addEntry(first + runs.copies[r] * d + i, runs.columns[r]);
  }
  return first;
}
