// Entry (i, j) of JᵀWJ is ⟨Aᵢ, Gⱼ⟩ with Gⱼ = Z Aⱼ S⁻¹, where Aⱼ is column j as a matrix. Following Fujisawa, Kojima and
// Nakata (1997), the fullest columns come first, and Gⱼ is needed only where Aⱼ or a later column has an entry.
import type { SparseMatrix } from '@cocp/core';
import { triangleIndex } from '@cocp/core/data';
import { rowOf } from '../packing.js';
import { Factoriser } from './factors.js';
import type { Vectors } from './vectors.js';

/** Columns are numbered in the plan's order, and so are their entries. */
export interface SchurPlan {
  readonly n: number;
  /** J's column for each of the plan's. */
  readonly order: Int32Array;
  readonly starts: Int32Array;
  /** For each entry: its place in J's values, the multiplier that makes that a weight, and its position. */
  readonly sources: Int32Array;
  readonly multipliers: Float64Array;
  readonly positions: Int32Array;
  /** The row and column of each position. Column j and those after it use only the first `needed[j]` positions. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly needed: Int32Array;
  /** Aⱼ = Σ x yᵀ over the vectors from `termStarts[j]` to `termStarts[j + 1]`. With none, Aⱼ is treated as dense. */
  readonly termStarts: Int32Array;
  readonly x: Vectors;
  readonly y: Vectors;
  /** The leading columns that are full enough to meet each other in a dense product. */
  readonly fullCount: number;
}

/** The share of all positions from which a column counts as full. */
const FULL_SHARE = 0.25;
const FEWEST_FULL = 4;

export function planSchur(n: number, J: SparseMatrix, constant: boolean): SchurPlan {
  const length = (j: number) => J.starts[j + 1] - J.starts[j];
  // Columns of like length keep their order, so that most results are written side by side.
  const order = Int32Array.from({ length: J.columns }, (_, j) => j).sort(
    (i, j) => Math.clz32(length(i)) - Math.clz32(length(j)) || i - j,
  );
  const { starts, sources, multipliers, ...entries } = listEntries(J, order);
  const { positions, rows, columns, needed } = numberPositions(J.rows, starts, entries.rows, entries.columns);
  const weights = constant ? weigh({ sources, multipliers }, J.values, new Float64Array(sources.length)) : undefined;
  const factoriser = new Factoriser(n, { ...entries, starts, weights });
  const termStarts = new Int32Array(J.columns + 1);
  for (let j = 0; j < J.columns; j++) {
    factoriser.add(starts[j], starts[j + 1]);
    termStarts[j + 1] = factoriser.x.count;
  }
  let fullCount = 0;
  while (fullCount < J.columns && length(order[fullCount]) >= FULL_SHARE * rows.length) fullCount++;
  if (fullCount < FEWEST_FULL) fullCount = 0;
  const { x, y } = factoriser;
  return { n, order, starts, sources, multipliers, positions, rows, columns, needed, termStarts, x, y, fullCount };
}

export function weigh(
  { sources, multipliers }: Pick<SchurPlan, 'sources' | 'multipliers'>,
  values: Float64Array,
  weights: Float64Array,
): Float64Array {
  for (let p = 0; p < sources.length; p++) weights[p] = multipliers[p] * values[sources[p]];
  return weights;
}

function listEntries(J: SparseMatrix, order: Int32Array) {
  const count = J.starts[J.columns];
  const starts = new Int32Array(J.columns + 1);
  const [sources, rows, columns] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  const multipliers = new Float64Array(count);
  for (let j = 0, p = 0; j < J.columns; j++) {
    for (let q = J.starts[order[j]]; q < J.starts[order[j] + 1]; q++, p++) {
      sources[p] = q;
      rows[p] = rowOf(J.indices[q]);
      columns[p] = J.indices[q] - triangleIndex(rows[p], 0);
      multipliers[p] = rows[p] === columns[p] ? 0.5 : Math.SQRT1_2;
    }
    starts[j + 1] = p;
  }
  return { starts, sources, multipliers, rows, columns };
}

/** Numbers the distinct positions from the last column back, so that each column needs a prefix of them. */
function numberPositions(dimension: number, starts: Int32Array, entryRows: Int32Array, entryColumns: Int32Array) {
  const numberAfter = new Int32Array(dimension);
  const positions = new Int32Array(entryRows.length);
  const needed = new Int32Array(starts.length - 1);
  const rows: number[] = [];
  const columns: number[] = [];
  for (let j = needed.length - 1; j >= 0; j--) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const coordinate = triangleIndex(entryRows[p], entryColumns[p]);
      if (numberAfter[coordinate] === 0) {
        rows.push(entryRows[p]);
        numberAfter[coordinate] = columns.push(entryColumns[p]);
      }
      positions[p] = numberAfter[coordinate] - 1;
    }
    needed[j] = rows.length;
  }
  return { positions, rows: new Int32Array(rows), columns: new Int32Array(columns), needed };
}
