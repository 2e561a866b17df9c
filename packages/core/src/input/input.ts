import { InvalidInputError } from '../contracts/errors.js';
import { integers, zeros } from '../numeric/scratch.js';
import { MatrixBuilder, type SparseMatrix, type SparseVector } from '../numeric/sparse.js';
import { describeValue, limits } from './limits.js';

/** An array, or `[index, value]` entries, which add up when repeated. */
export type VectorInput = ArrayLike<number> | { readonly entries: readonly (readonly number[])[] };

/**
 * Rows, an ml-matrix `Matrix`, or `[row, column, value]` entries, which add up when repeated.
 * In a symmetric matrix one off-diagonal entry stands for both (i, j) and (j, i).
 */
export type MatrixInput =
  | readonly ArrayLike<number>[]
  | { readonly rows: number; readonly columns: number; to2DArray(): number[][] }
  | { readonly entries: readonly (readonly number[])[] };

/** How far a dense symmetric matrix may be from its transpose, relative to its largest entry. */
const ASYMMETRY = 1e-10;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

export function readNumber(value: unknown, path: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InvalidInputError(path, `expected a finite number, found ${describeValue(value)}`);
}

export function readIndex(value: unknown, path: string, count: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < count) return value;
  const expected = count === 0 ? 'there is nothing to refer to' : `expected an index from 0 to ${count - 1}`;
  throw new InvalidInputError(path, `${expected}, found ${describeValue(value)}`);
}

/** Checks that `value` is an object with no field outside `fields`. */
export function readObject<T>(value: T, path: string, fields: readonly string[]): NonNullable<T> {
  if (typeof value !== 'object' || value === null || isList(value)) {
    throw new InvalidInputError(path, `expected an object, found ${describeValue(value)}`);
  }
  for (const key in value) {
    if (!fields.includes(key)) {
      throw new InvalidInputError(path, `unknown field ${describeValue(key)}; the fields are ${fields.join(', ')}`);
    }
  }
  return value;
}

/** An absent list is empty. */
export function readList<T>(value: readonly T[] | undefined, path: string): readonly T[] {
  if (value === undefined || Array.isArray(value)) return value ?? [];
  throw new InvalidInputError(path, `expected a list, found ${describeValue(value)}`);
}

/** Checks the `entries` form: each entry is one index for each of `sizes`, then a finite number. */
function readEntries(input: unknown, path: string, sizes: readonly number[]): readonly (readonly number[])[] {
  if (typeof input !== 'object' || input === null || !('entries' in input)) {
    throw new InvalidInputError(path, `expected a list or {"entries": […]}, found ${describeValue(input)}`);
  }
  const entries = readList(readObject(input, path, ['entries']).entries as number[][], `${path}.entries`);
  for (let e = 0; e < entries.length; e++) {
    const entry = entries[e];
    if (!Array.isArray(entry) || entry.length !== sizes.length + 1) {
      const shape = sizes.length === 1 ? '[index, value]' : '[row, column, value]';
      throw new InvalidInputError(`${path}.entries[${e}]`, `expected ${shape}, found ${describeValue(entry)}`);
    }
    for (let k = 0; k < sizes.length; k++) {
      const index = entry[k];
      if (!(Number.isInteger(index) && index >= 0 && index < sizes[k]))
        readIndex(index, `${path}.entries[${e}][${k}]`, sizes[k]);
    }
    if (!Number.isFinite(entry[sizes.length]))
      readNumber(entry[sizes.length], `${path}.entries[${e}][${sizes.length}]`);
  }
  return entries;
}

/** Checks a dense list and returns how many of its numbers are not 0. */
function countNonzeros(list: unknown, path: string, length: number): number {
  if (!isList(list) || list.length !== length) {
    const found = isList(list) ? list.length : describeValue(list);
    throw new InvalidInputError(path, `expected a list of ${length} numbers, found ${found}`);
  }
  let count = 0;
  for (let i = 0; i < length; i++) {
    const value = list[i];
    if (!Number.isFinite(value)) readNumber(value, `${path}[${i}]`);
    if (value !== 0) count++;
  }
  return count;
}

function copyNonzeros(list: ArrayLike<number>, indices: Int32Array, values: Float64Array, start: number): void {
  for (let i = 0, p = start; i < list.length; i++) {
    if (list[i] === 0) continue;
    indices[p] = i;
    values[p++] = list[i];
  }
}

const OWN = {
  integers: (length: number) => new Int32Array(length),
  zeros: (length: number) => new Float64Array(length),
};
const SHARED = { integers, zeros };

// With `shared` set, the two readers below return working arrays as `zeros` does, which is faster for thousands of short ones.

/** Reads a vector. Its `length` is known if one was asked for or the input is an array. An absent vector is 0. */
export function readVector(
  input: unknown,
  path: string,
  length?: number,
  shared = false,
): SparseVector & { length?: number } {
  const { integers, zeros } = shared ? SHARED : OWN;
  if (isList(input)) {
    const count = countNonzeros(input, path, length ?? input.length);
    const vector = { indices: integers(count), values: zeros(count), length: input.length };
    copyNonzeros(input as ArrayLike<number>, vector.indices, vector.values, 0);
    return vector;
  }
  const entries = input === undefined ? [] : readEntries(input, path, [length ?? limits.variables]);
  if (entries.every((entry, e) => e === 0 || entries[e - 1][0] < entry[0])) {
    const vector = { indices: integers(entries.length), values: zeros(entries.length), length };
    for (let e = 0; e < entries.length; e++) {
      vector.indices[e] = entries[e][0];
      vector.values[e] = entries[e][1];
    }
    return vector;
  }
  const sums = new Map<number, number>();
  for (const [i, value] of entries) {
    sums.set(i, readNumber((sums.get(i) ?? 0) + value, path));
  }
  const indices = Int32Array.from(sums.keys()).sort();
  return { indices, values: Float64Array.from(indices, (i) => sums.get(i) ?? 0), length };
}

export function readDenseVector(input: unknown, path: string, length: number): Float64Array {
  if (isList(input)) countNonzeros(input, path, length);
  const dense = new Float64Array(length);
  if (isList(input)) {
    dense.set(input as ArrayLike<number>);
    return dense;
  }
  const { indices, values } = readVector(input, path, length, true);
  for (let p = 0; p < indices.length; p++) dense[indices[p]] = values[p];
  return dense;
}

/** The rows of a matrix that is not in the `entries` form. */
function denseRows(input: unknown): ArrayLike<unknown> | undefined {
  if (isList(input)) return input;
  const convert = (input as { to2DArray?: unknown } | null | undefined)?.to2DArray;
  return typeof convert === 'function' ? convert.call(input) : undefined;
}

const widthOf = (rows: ArrayLike<unknown>) => (isList(rows[0]) ? rows[0].length : 0);

/**
 * Reads a matrix and returns its transpose, so that each row given is one compressed column. A size that is not asked for
 * comes from the input; `dense` says whether the input fixed the sizes, rather than only their least values.
 */
export function readRows(
  input: unknown,
  path: string,
  shape: { readonly rows?: number; readonly columns?: number } = {},
  shared = false,
): SparseMatrix & { dense: boolean } {
  const { integers, zeros } = shared ? SHARED : OWN;
  const list = denseRows(input);
  if (!list) {
    const entries = readEntries(input, path, [shape.rows ?? limits.rows, shape.columns ?? limits.variables]);
    const builder = new MatrixBuilder();
    let [height, width] = [shape.rows ?? 0, shape.columns ?? 0];
    for (const [i, j, value] of entries) {
      builder.add(j, i, value);
      height = Math.max(height, i + 1);
      width = Math.max(width, j + 1);
    }
    return { ...builder.build(width, height), dense: false };
  }
  if (list.length !== (shape.rows ?? list.length)) {
    throw new InvalidInputError(path, `expected ${shape.rows} rows, found ${list.length}`);
  }
  const width = shape.columns ?? widthOf(list);
  const starts = integers(list.length + 1);
  for (let i = 0; i < list.length; i++) starts[i + 1] = starts[i] + countNonzeros(list[i], `${path}[${i}]`, width);
  const indices = integers(starts[list.length]);
  const values = zeros(indices.length);
  for (let i = 0; i < list.length; i++) copyNonzeros(list[i] as ArrayLike<number>, indices, values, starts[i]);
  return { rows: width, columns: list.length, starts, indices, values, dense: true };
}

/**
 * Reads a symmetric matrix and visits entries (i, j) with i ≥ j; the `entries` form may visit one twice.
 * Returns the side if one was asked for or the input is dense.
 */
export function readSymmetric(
  input: unknown,
  path: string,
  side: number | undefined,
  visit: (i: number, j: number, value: number) => void,
): number | undefined {
  const list = denseRows(input);
  if (!list) {
    const most = side ?? limits.variables;
    for (const [i, j, value] of readEntries(input, path, [most, most])) visit(Math.max(i, j), Math.min(i, j), value);
    return side;
  }
  const n = side ?? list.length;
  if (list.length !== n) throw new InvalidInputError(path, `expected a ${n} × ${n} matrix, found ${list.length} rows`);
  const rows = list as ArrayLike<ArrayLike<number>>;
  let largest = 0;
  for (let i = 0; i < n; i++) {
    countNonzeros(rows[i], `${path}[${i}]`, n);
    for (let j = 0; j <= i; j++) largest = Math.max(largest, Math.abs(rows[i][j]));
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const below = rows[i][j];
      const above = rows[j][i];
      if (Math.abs(below - above) > ASYMMETRY * largest) {
        throw new InvalidInputError(path, `not symmetric: [${i}][${j}] is ${below} but [${j}][${i}] is ${above}`);
      }
      if (below !== 0 || above !== 0) visit(i, j, below + (above - below) / 2);
    }
  }
  return n;
}
