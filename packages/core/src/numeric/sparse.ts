import { poll } from '../run/watchdog.js';

/** Ascending, distinct indices and their values. */
export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Compressed columns. Column j has entries `starts[j]` to `starts[j + 1]`, with ascending, distinct row `indices`. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function zeroMatrix(rows: number, columns: number): SparseMatrix {
  return {
    rows,
    columns,
    starts: new Int32Array(columns + 1),
    indices: new Int32Array(0),
    values: new Float64Array(0),
  };
}

/** Turns counts, stored one place to the right, into starts. */
function accumulate(starts: Int32Array): void {
  for (let j = 1; j < starts.length; j++) starts[j] += starts[j - 1];
}

export function transpose(M: SparseMatrix): SparseMatrix {
  const count = M.starts[M.columns];
  const starts = new Int32Array(M.rows + 1);
  for (let p = 0; p < count; p++) starts[M.indices[p] + 1]++;
  accumulate(starts);
  const next = starts.slice(0, M.rows);
  const indices = new Int32Array(count);
  const values = new Float64Array(count);
  for (let j = 0; j < M.columns; j++) {
    for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) {
      const q = next[M.indices[p]]++;
      indices[q] = j;
      values[q] = M.values[p];
    }
  }
  return { rows: M.columns, columns: M.rows, starts, indices, values };
}

/** out += scale · M x. */
export function addProduct(M: SparseMatrix, x: Float64Array, out: Float64Array, scale = 1): void {
  const { columns, starts, indices, values } = M;
  for (let j = 0, p = 0; j < columns; j++) {
    const factor = scale * x[j];
    for (const end = starts[j + 1]; p < end; p++) out[indices[p]] += values[p] * factor;
  }
}

/** out += scale · Mᵀ y. */
export function addTransposedProduct(M: SparseMatrix, y: Float64Array, out: Float64Array, scale = 1): void {
  const { columns, starts, indices, values } = M;
  for (let j = 0, p = 0; j < columns; j++) {
    let sum = 0;
    for (const end = starts[j + 1]; p < end; p++) sum += values[p] * y[indices[p]];
    out[j] += scale * sum;
  }
}

/** Collects entries in any order. Repeated entries add up, and an entry given as 0 stays in the pattern. */
export class MatrixBuilder {
  private rowOf: Int32Array;
  private columnOf: Int32Array;
  private amounts: Float64Array;
  private count = 0;

  /** `expected` is a guess at the number of entries. */
  constructor(expected = 8) {
    this.rowOf = new Int32Array(expected || 1);
    this.columnOf = new Int32Array(expected || 1);
    this.amounts = new Float64Array(expected || 1);
  }

  add(row: number, column: number, value: number): void {
    if (this.count === this.rowOf.length) this.#grow();
    this.rowOf[this.count] = row;
    this.columnOf[this.count] = column;
    this.amounts[this.count++] = value;
  }

  /** Adds scale · M with its first entry at (row, column). */
  addBlock(row: number, column: number, M: SparseMatrix, scale = 1): void {
    for (let j = 0; j < M.columns; j++) {
      for (let p = M.starts[j]; p < M.starts[j + 1]; p++) this.add(row + M.indices[p], column + j, scale * M.values[p]);
    }
  }

  build(rows: number, columns: number): SparseMatrix {
    const { count, rowOf, columnOf, amounts } = this;
    const starts = new Int32Array(columns + 1);
    for (let e = 0; e < count; e++) starts[columnOf[e] + 1]++;
    accumulate(starts);
    const next = starts.slice(0, columns);
    const indices = new Int32Array(count);
    const values = new Float64Array(count);
    let ascending = true;
    for (let e = 0; e < count; e++) {
      const p = next[columnOf[e]]++;
      indices[p] = rowOf[e];
      values[p] = amounts[e];
      if (p > starts[columnOf[e]] && indices[p - 1] >= rowOf[e]) ascending = false;
    }
    const M = { rows, columns, starts, indices, values };
    if (ascending) return M;
    // Transposing twice sorts in linear time, but that time includes the number of rows.
    if (rows <= 8 * count) return mergeRepeats(transpose(transpose(M)));
    for (let j = 0; j < columns; j++) sortColumn(M, j);
    return mergeRepeats(M);
  }

  #grow(): void {
    poll();
    const { count, rowOf, columnOf, amounts } = this;
    this.rowOf = new Int32Array(2 * count);
    this.columnOf = new Int32Array(2 * count);
    this.amounts = new Float64Array(2 * count);
    this.rowOf.set(rowOf);
    this.columnOf.set(columnOf);
    this.amounts.set(amounts);
  }
}

function sortColumn({ starts, indices, values }: SparseMatrix, j: number): void {
  const entries: [number, number][] = [];
  for (let p = starts[j]; p < starts[j + 1]; p++) entries.push([indices[p], values[p]]);
  entries.sort((a, b) => a[0] - b[0]);
  entries.forEach(([row, value], q) => {
    indices[starts[j] + q] = row;
    values[starts[j] + q] = value;
  });
}

function mergeRepeats(M: SparseMatrix): SparseMatrix {
  const { starts, indices, values } = M;
  let kept = 0;
  for (let j = 0, p = 0; j < M.columns; j++) {
    const first = kept;
    for (const end = starts[j + 1]; p < end; p++) {
      if (kept > first && indices[kept - 1] === indices[p]) values[kept - 1] += values[p];
      else {
        indices[kept] = indices[p];
        values[kept++] = values[p];
      }
    }
    starts[j + 1] = kept;
  }
  return { ...M, indices: indices.subarray(0, kept), values: values.subarray(0, kept) };
}

/** outᵢ = max(outᵢ, maxⱼ |Mᵢⱼ xⱼ|). */
export function raiseRows(M: SparseMatrix, x: Float64Array, out: Float64Array): Float64Array {
  const { columns, starts, indices, values } = M;
  for (let j = 0, p = 0; j < columns; j++) {
    for (const end = starts[j + 1]; p < end; p++)
      out[indices[p]] = Math.max(out[indices[p]], Math.abs(values[p] * x[j]) || 0);
  }
  return out;
}
