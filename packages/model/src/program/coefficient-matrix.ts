import type { SparseMatrix } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import type { Coefficient } from '../graph/coefficient.js';
import { combine, type Node, total } from '../graph/node.js';

/** Collects a matrix's entries in any order. Repeated entries add up, and a formula has a place whatever its value. */
export class CoefficientMatrix {
  private readonly numbers = new MatrixBuilder();
  private readonly formulas: { row: number; column: number; formula: Node }[] = [];

  add(row: number, column: number, value: Coefficient): void {
    this.numbers.add(row, column, typeof value === 'number' ? value : 0);
    if (typeof value !== 'number') this.formulas.push({ row, column, formula: value });
  }

  /** The formulas are by position in the matrix's `values`, and are to replace what is there. */
  build(rows: number, columns: number): { matrix: SparseMatrix; formulas: Map<number, Node> } {
    const matrix = this.numbers.build(rows, columns);
    const formulas = new Map<number, Node>();
    for (const { row, column, formula } of this.formulas) {
      const p = positionOf(matrix, row, column);
      const [earlier, fixed] = [formulas.get(p), matrix.values[p]];
      if (earlier) formulas.set(p, total([earlier, formula]));
      else formulas.set(p, fixed === 0 ? formula : combine([formula], [1], fixed));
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
