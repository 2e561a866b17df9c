import { Matrix } from 'ml-matrix';
import type { Cone } from '../contracts/cone.js';
import { readSymmetric, readVector } from './input.js';

/** The coordinate of entry (i, j), i ≥ j, in a cone of symmetric matrices. */
export const triangleIndex = (i: number, j: number): number => (i * (i + 1)) / 2 + j;

/** Reads a point as users write it, and visits its coordinates as oracles see them. An absent point is 0. */
export function readPoint(
  cone: Cone,
  input: unknown,
  path: string,
  add: (coordinate: number, value: number) => void,
): void {
  if (input === undefined) return;
  if (cone.side === undefined) {
    const { indices, values } = readVector(input, path, cone.dimension, true);
    for (let p = 0; p < indices.length; p++) add(indices[p], values[p]);
  } else {
    readSymmetric(input, path, cone.side, (i, j, value) =>
      add(triangleIndex(i, j), i === j ? value : Math.SQRT2 * value),
    );
  }
}

/** `Array.from`, which is several times slower on typed arrays, for entries `start` to `end`. */
export function toArray(values: Float64Array, start = 0, end = values.length): number[] {
  const list = new Array<number>(end - start);
  for (let i = start; i < end; i++) list[i - start] = values[i];
  return list;
}

/** The point that starts at `offset`, as users write it. */
export function writePoint(cone: Cone, values: Float64Array, offset = 0): number[] | Matrix {
  if (cone.side === undefined) return toArray(values, offset, offset + cone.dimension);
  const matrix = new Matrix(cone.side, cone.side);
  for (let i = 0, p = offset; i < cone.side; i++) {
    for (let j = 0; j < i; j++, p++) matrix.set(i, j, values[p] / Math.SQRT2).set(j, i, values[p] / Math.SQRT2);
    matrix.set(i, i, values[p++]);
  }
  return matrix;
}
