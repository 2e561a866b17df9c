import { Doubles, Ints, NO_DOUBLES, NO_INTS } from './arrays';
import { doubles, ints, record } from './heap';

/** A `SparseMatrix`. `Workspace.putMatrix` mirrors the order of the fields. */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  starts: Ints = NO_INTS;
  indices: Ints = NO_INTS;
  values: Doubles = NO_DOUBLES;

  @inline
  get count(): i32 {
    return this.starts[this.columns];
  }

  @inline
  isEmpty(column: i32): bool {
    return this.starts[column] === this.starts[column + 1];
  }
}

export function createMatrix(rows: i32, columns: i32, count: i32, lasting: bool = false): Matrix {
  const M = record<Matrix>(lasting);
  M.rows = rows;
  M.columns = columns;
  M.starts = ints(columns + 1, lasting);
  M.indices = ints(count, lasting);
  M.values = doubles(count, lasting);
  return M;
}

/** out += scale · M x. */
export function addProduct(M: Matrix, x: Doubles, out: Doubles, scale: f64): void {
  const starts = M.starts;
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0, columns = M.count > 0 ? M.columns : 0; j < columns; j++) {
    const factor = scale * x[j];
    if (factor === 0) p = starts[j + 1];
    for (const end = starts[j + 1]; p < end; p++) out[indices[p]] += values[p] * factor;
  }
}

/** out += scale · Mᵀ y. */
export function addTransposedProduct(M: Matrix, y: Doubles, out: Doubles, scale: f64): void {
  const starts = M.starts;
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0, columns = M.count > 0 ? M.columns : 0; j < columns; j++) {
    let sum: f64 = 0;
    for (const end = starts[j + 1]; p < end; p++) sum += values[p] * y[indices[p]];
    out[j] += scale * sum;
  }
}

/** outᵢ = max(outᵢ, maxⱼ |Mᵢⱼ xⱼ|). */
export function raiseRows(M: Matrix, x: Doubles, out: Doubles): Doubles {
  const starts = M.starts;
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0, columns = M.count > 0 ? M.columns : 0; j < columns; j++) {
    const factor = x[j];
    for (const end = starts[j + 1]; p < end; p++) {
      const i = indices[p];
      out[i] = larger(out[i], abs(values[p] * factor));
    }
  }
  return out;
}

/** outⱼ = max(outⱼ, maxᵢ |Mᵢⱼ yᵢ|). */
export function raiseColumns(M: Matrix, y: Doubles, out: Doubles): Doubles {
  const starts = M.starts;
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0; j < M.columns; j++) {
    let most = out[j];
    for (const end = starts[j + 1]; p < end; p++) most = larger(most, abs(values[p] * y[indices[p]]));
    out[j] = most;
  }
  return out;
}

/** b > a ? b : a, without a branch. Unlike `max`, it ignores a b that is NaN. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** Writes Mᵀ into a matrix of that shape, with each column's rows ascending. */
export function transposeInto(M: Matrix, out: Matrix): Matrix {
  const next = ints(M.rows + 1);
  for (let p = 0, count = M.count; p < count; p++) next[M.indices[p] + 1] += 1;
  for (let i = 0; i < M.rows; i++) next[i + 1] += next[i];
  out.starts.copy(next, M.rows + 1);
  for (let j = 0, p = 0; j < M.columns; j++) {
    for (const end = M.starts[j + 1]; p < end; p++) {
      const q = next[M.indices[p]];
      next[M.indices[p]] = q + 1;
      out.indices[q] = j;
      out.values[q] = M.values[p];
    }
  }
  return out;
}

export function transpose(M: Matrix, lasting: bool = false): Matrix {
  return transposeInto(M, createMatrix(M.columns, M.rows, M.count, lasting));
}
