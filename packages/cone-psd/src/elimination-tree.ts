import { MatrixBuilder } from '@cocp/core/data';
import { fillReducingOrder } from '@cocp/linalg';
import { columnOf, rowOf } from './packing.js';

/** The pattern of a Cholesky factor. Vertices are the rows, numbered in the order of elimination. */
export interface EliminationTree {
  /** The row of each vertex, and the vertex of each row. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** Each vertex's later neighbours, ascending. The first is its parent. */
  readonly later: readonly Int32Array[];
}

/** An order that keeps the factor sparse, for the matrices that are 0 but at `coordinates` and on the diagonal. */
export function minimumFillOrder(side: number, coordinates: readonly number[]): Int32Array {
  const lower = new MatrixBuilder(coordinates.length);
  for (const p of coordinates) lower.add(rowOf(p), columnOf(p), 1);
  return fillReducingOrder(lower.build(side, side));
}

/** Returns undefined if the factor has more than `mostEntries` below its diagonal. */
export function eliminate(
  order: Int32Array,
  coordinates: readonly number[],
  mostEntries: number,
): EliminationTree | undefined {
  const side = order.length;
  const position = new Int32Array(side);
  for (let v = 0; v < side; v++) position[order[v]] = v;
  /** Lists of a vertex's later neighbours: its own, and those of its children. */
  const sources = Array.from(order, (): [number[], ...Int32Array[]] => [[]]);
  for (const p of coordinates) {
    const [u, v] = [position[rowOf(p)], position[columnOf(p)]];
    sources[Math.min(u, v)][0].push(Math.max(u, v));
  }
  const later: Int32Array[] = [];
  const [met, found] = [new Int32Array(side).fill(-1), new Int32Array(side)];
  for (let v = 0, entries = 0; v < side; v++) {
    let count = 0;
    met[v] = v;
    for (const list of sources[v]) {
      for (let t = 0; t < list.length; t++) {
        if (met[list[t]] !== v) found[count++] = list[t];
        met[list[t]] = v;
      }
    }
    entries += count;
    if (entries > mostEntries) return undefined;
    later.push(found.slice(0, count).sort());
    if (count > 0) sources[later[v][0]].push(later[v]);
  }
  return { order, position, later };
}

/** An order that sweeps across the graph from one end, after Cuthill and McKee. On a long, thin graph it has the smallest separators. */
export function sweepOrder(side: number, coordinates: readonly number[]): Int32Array {
  const neighbours = Array.from({ length: side }, (): number[] => []);
  for (const p of coordinates) {
    neighbours[rowOf(p)].push(columnOf(p));
    neighbours[columnOf(p)].push(rowOf(p));
  }
  // A row that meets most others would leave no ends. Such rows come last.
  const isHub = (i: number) => neighbours[i].length > 10 * Math.sqrt(side);
  const reach = (start: number) => {
    const met = new Set([start]);
    for (const i of met) for (const j of neighbours[i]) if (!isHub(j)) met.add(j);
    return [...met];
  };
  const order = new Set<number>();
  for (let i = 0; i < side; i++) {
    if (order.has(i) || isHub(i)) continue;
    for (const j of reach(reach(i).at(-1) ?? i).reverse()) order.add(j);
  }
  for (let i = 0; i < side; i++) order.add(i);
  return Int32Array.from(order);
}
