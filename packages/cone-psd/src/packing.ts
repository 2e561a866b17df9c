import { triangleIndex } from '@cocp/core/data';

/** The row of a coordinate in a lower triangle that is packed row by row. */
export const rowOf = (coordinate: number): number => (Math.sqrt(8 * coordinate + 1) - 1) >> 1;

export const columnOf = (coordinate: number): number => coordinate - triangleIndex(rowOf(coordinate), 0);

/** The coordinate of entry (i, j), on either side of the diagonal. */
export const coordinateOf = (i: number, j: number): number => triangleIndex(Math.max(i, j), Math.min(i, j));

/** The coordinates at which u is not 0, or undefined if there are more than `most`. */
export function nonzerosOf(u: Float64Array, most: number): number[] | undefined {
  const found: number[] = [];
  for (let p = 0; p < u.length; p++) if (u[p] !== 0 && found.push(p) > most) return undefined;
  return found;
}
