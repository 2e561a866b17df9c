import type { Cone, Problem, SparseMatrix } from '@cocp/core';
import { integers, integersOf, Membership, maxAbs } from '@cocp/core/data';
import type { ConeGroup } from './types.js';

// A row without variables is dropped when it holds. One that does not hold stays, and the solver finds the certificate.

/** What is left of a constant after the fixed variables are moved into it is rounding below this share of the constant. */
const ROUNDING = 1e-12;
const rounding = (constant: number) => ROUNDING * Math.max(1e-3, Math.abs(constant));

/** Marks the rows that have an entry in the given columns, or in any. */
function markRows(M: SparseMatrix, columns: Int32Array | undefined, marks: Uint8Array): Uint8Array {
  const { starts, indices, values } = M;
  for (let q = 0; q < (columns ? columns.length : M.columns); q++) {
    const j = columns ? columns[q] : q;
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) if (values[p] !== 0) marks[indices[p]] = 1;
  }
  return marks;
}

/** The equalities to keep, coded as in `Origin`. `b` has the fixed variables moved into it. */
export function selectEqualities(problem: Problem, variables: Int32Array, b: Float64Array): Int32Array {
  const live = markRows(problem.A, variables, new Uint8Array(b.length));
  const kept: number[] = [];
  for (let p = 0; p < variables.length; p++)
    if (problem.lower[variables[p]] === problem.upper[variables[p]]) kept.push(~variables[p]);
  for (let i = 0; i < b.length; i++) if (live[i] || Math.abs(b[i]) > rounding(problem.b[i])) kept.push(i);

  return integersOf(kept);
}

function boundRows({ lower, upper }: Problem, variables: Int32Array): number[] {
  const rows: number[] = [];
  for (let p = 0; p < variables.length; p++) {
    const j = variables[p];
    if (lower[j] === upper[j]) continue;
    if (lower[j] > -Infinity) rows.push(~(2 * j));
    if (upper[j] < Infinity) rows.push(~(2 * j + 1));
  }
  return rows;
}

/** The coordinates of a cone that are not always 0. */
function usedCoordinates(live: Uint8Array, h0: Float64Array, offset: number, dimension: number): Uint8Array {
  const used = live.slice(offset, offset + dimension);
  for (let k = 0; k < dimension; k++) if (h0[offset + k] !== 0) used[k] = 1;
  return used;
}

/**
 * Orders the cone rows, coded as in `Origin`: `scalars` bounds and componentwise rows, then the groups of equal cones.
 * `h0` has the fixed variables moved into it.
 */
export function arrangeRows(
  problem: Problem,
  variables: Int32Array,
  h0: Float64Array,
): { rows: Int32Array; scalars: number; groups: ConeGroup[] } {
  const live = markRows(problem.H, undefined, markRows(problem.G, variables, new Uint8Array(h0.length)));
  const membership = new Membership();
  const scalarRows = boundRows(problem, variables);
  const batches = new Map<Cone | string, { cone: Cone; rows: number[] }>();

  const place = (cone: Cone, offset: number, coordinates?: Int32Array) => {
    const { dimension } = cone;
    if (cone.componentwise) {
      for (let k = 0; k < dimension; k++) {
        const i = offset + (coordinates ? coordinates[k] : k);
        if (live[i] || h0[i] < -rounding(problem.h0[i])) scalarRows.push(i);
      }
      return;
    }
    let batch = batches.get(cone.key ?? cone);
    if (!batch) {
      batch = { cone, rows: [] };
      batches.set(cone.key ?? cone, batch);
    }
    let anyLive = 0;
    for (let k = 0; k < dimension; k++) {
      const i = offset + (coordinates ? coordinates[k] : k);
      batch.rows.push(i);
      anyLive |= live[i];
    }
    if (anyLive) return;
    const point = Float64Array.from(batch.rows.slice(-dimension), (i) => h0[i]);
    if (membership.containsShifted(cone, point, ROUNDING * maxAbs(point))) batch.rows.length -= dimension;
  };

  for (const { cone, offset } of problem.constraints) {
    const parts = cone.decompose?.(usedCoordinates(live, h0, offset, cone.dimension));
    if (parts) for (const part of parts) place(part.cone, offset, part.coordinates);
    else place(cone, offset);
  }

  const filled = [...batches.values()].filter((batch) => batch.rows.length > 0);
  const rows = integers(filled.reduce((sum, batch) => sum + batch.rows.length, scalarRows.length));
  rows.set(scalarRows);
  let next = scalarRows.length;
  const groups = filled.map((batch) => {
    const offset = next;
    rows.set(batch.rows, offset);
    next += batch.rows.length;
    return { cone: batch.cone, copies: batch.rows.length / batch.cone.dimension, offset };
  });
  return { rows, scalars: scalarRows.length, groups };
}
