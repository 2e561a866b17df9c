import type { SparseMatrix } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import { type Coefficient, type Formula, plus } from '../graph/coefficient.js';

/** Collects a matrix's entries in any order. Repeated entries add up, and a formula has a place whatever its value. */
export class CoefficientMatrix {
  private readonly numbers = new MatrixBuilder();
  private readonly formulas: { row: number; column: number; formula: Formula }[] = [];

  add(row: number, column: number, value: Coefficient): void {
    this.numbers.add(row, column, typeof value === 'number' ? value : 0);
    if (typeof value !== 'number') this.formulas.push({ row, column, formula: value });
  }

  /** The formulas are by position in the matrix's `values`, and are to replace what is there. */
  build(rows: number, columns: number): { matrix: SparseMatrix; formulas: Map<number, Coefficient> } {
    const matrix = this.numbers.build(rows, columns);
    const formulas = new Map<number, Coefficient>();
    for (const { row, column, formula } of this.formulas) {
      const p = positionOf(matrix, row, column);
      formulas.set(p, plus(formulas.get(p) ?? matrix.values[p], formula));
    }
    return { matrix, formulas };
  }
}

function positionOf({ starts, indices }: SparseMatrix, row: number, column: number): number {
  let [low, high] = [starts[column], starts[column + 1] - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}
