import type { SparseMatrix } from '@cocp/core';
import { MatrixBuilder, transpose, zeros } from '@cocp/core/data';

/** A sparse vector under construction. */
export class Accumulator {
  readonly values: Float64Array;
  readonly pattern: number[] = [];
  private readonly present: Uint8Array;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.present = new Uint8Array(length);
  }

  /** Adds scale times entries `start` to `end` of a sparse vector or matrix. */
  add(scale: number, from: Pick<SparseMatrix, 'indices' | 'values'>, start: number, end: number): void {
    const { values, present, pattern } = this;
    for (let p = start; p < end; p++) {
      const i = from.indices[p];
      if (present[i] === 0) {
        present[i] = 1;
        pattern.push(i);
      }
      values[i] += scale * from.values[p];
    }
  }

  clear(): void {
    for (const i of this.pattern) this.values[i] = this.present[i] = 0;
    this.pattern.length = 0;
  }
}

/** A symmetric matrix that yields one column at a time, so that a low-rank one is never formed. */
export interface Columns {
  readonly diagonal: Float64Array;
  /** Adds column j. Its diagonal entry may be wrong: read that from `diagonal`. */
  addColumn(j: number, out: Accumulator): void;
}

export function diagonalOf(
  { columns, starts, indices, values }: SparseMatrix,
  diagonal = zeros(columns),
): Float64Array {
  for (let j = 0; j < columns; j++)
    if (starts[j + 1] > starts[j] && indices[starts[j]] === j) diagonal[j] = values[starts[j]];
  return diagonal;
}

export function columnsOfTriangle(lower: SparseMatrix, diagonal = diagonalOf(lower)): Columns {
  const upper = transpose(lower);
  return {
    diagonal,
    addColumn(j, out) {
      out.add(1, lower, lower.starts[j], lower.starts[j + 1]);
      out.add(1, upper, upper.starts[j], upper.starts[j + 1]);
    },
  };
}

/** The diagonal of CCᵀ. */
export function diagonalOfSquares({ rows, indices, values }: SparseMatrix, diagonal = zeros(rows)): Float64Array {
  for (let p = 0; p < values.length; p++) diagonal[indices[p]] += values[p] * values[p];
  return diagonal;
}

/** The columns of CCᵀ. */
export function columnsOfSquares(C: SparseMatrix): Columns {
  const rows = transpose(C);
  return {
    diagonal: diagonalOfSquares(C),
    addColumn(j, out) {
      for (let p = rows.starts[j]; p < rows.starts[j + 1]; p++) {
        out.add(rows.values[p], C, C.starts[rows.indices[p]], C.starts[rows.indices[p] + 1]);
      }
    },
  };
}

/** The lower triangle of CCᵀ. */
export function multiplyOut(C: SparseMatrix): SparseMatrix {
  const columns = columnsOfSquares(C);
  const column = new Accumulator(C.rows);
  const builder = new MatrixBuilder();
  for (let j = 0; j < C.rows; j++) {
    columns.addColumn(j, column);
    for (const i of column.pattern) if (i >= j) builder.add(i, j, column.values[i]);
    column.clear();
  }
  return builder.build(C.rows, C.rows);
}
