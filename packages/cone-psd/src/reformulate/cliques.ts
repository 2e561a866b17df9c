import { triangleIndex } from '@cocp/core/data';
import type { EliminationTree } from '../elimination-tree.js';
import { coneFlops, schurFlops } from './cost.js';

/** A clique of a chordal pattern, in a tree. */
export interface Clique {
  /** The rows that it shares with its parent come first, and then its own. */
  readonly rows: Int32Array;
  readonly shared: number;
  /** An earlier clique, or −1. */
  readonly parent: number;
}

/** Each search starts from cliques that cost this many times what it takes to cut them off. */
const STARTS = [0.02, 0.1, 0.5, 2, 10];
const PASSES = 4;

/** The cliques that are left when the tree is cut above the vertices that `cut` marks, and the clique of each vertex. */
export function cliquesOf(
  { order, later }: EliminationTree,
  cut: Uint8Array,
): { cliques: Clique[]; owner: Int32Array } {
  const owner = new Int32Array(order.length);
  const found: { rows: number[]; shared: number; parent: number }[] = [];
  for (let v = order.length - 1; v >= 0; v--) {
    const parent = owner[later[v][0]] ?? -1;
    if (cut[v]) found.push({ rows: Array.from(later[v], (u) => order[u]), shared: later[v].length, parent });
    owner[v] = cut[v] ? found.length - 1 : parent;
    found[owner[v]].rows.push(order[v]);
  }
  return { cliques: found.map((clique) => ({ ...clique, rows: Int32Array.from(clique.rows) })), owner };
}

/** Some of a clique's own vertices: how many, their entries in the factor, their variables, and those shared with cliques below. */
type Part = [rows: number, entries: number, variables: number, links: number];

const plus = (a: Part, sign: number, b: Part): Part => [
  a[0] + sign * b[0],
  a[1] + sign * b[1],
  a[2] + sign * b[2],
  a[3] + sign * b[3],
];

/**
 * Where to cut the tree, by the estimated flops of an iteration. A cut adds a variable for each entry that the two cliques share.
 * `variables` counts those in each vertex's entries, and there are `mostVariables` in all. `whole` is the estimate without cuts.
 */
export function chooseCuts({ later }: EliminationTree, variables: Float64Array, mostVariables: number) {
  const n = later.length;
  const parentOf = (v: number) => later[v][0] ?? -1;
  const linksOf = (v: number) => triangleIndex(later[v].length, 0);
  /** What a clique that is cut off above v brings to its parent. */
  const stump = (v: number): Part => [0, 0, 0, linksOf(v)];
  /** For the clique that has `top` as its last own vertex. */
  const flopsOf = (top: number, [rows, entries, own, below]: Part) => {
    const [side, links] = [rows + later[top].length, linksOf(top)];
    return side === 1
      ? 0
      : coneFlops(side, entries + links) + schurFlops(Math.min(own, mostVariables) + below + links, links);
  };

  /** Goes up the tree, and lets `decide` cut above each vertex, given the part of its clique from there down. */
  const climb = (decide: (v: number, part: Part) => boolean) => {
    const parts = later.map(({ length }, v): Part => [1, length, variables[v], 0]);
    const cut = new Uint8Array(n);
    let flops = 0;
    for (let v = 0; v < n; v++) {
      const p = parentOf(v);
      cut[v] = Number(p < 0 || decide(v, parts[v]));
      if (cut[v]) flops += flopsOf(v, parts[v]);
      if (p >= 0) parts[p] = plus(parts[p], 1, cut[v] ? stump(v) : parts[v]);
    }
    return { cut, parts, flops };
  };

  /** Makes or mends each cut in turn, where that alone saves work. */
  const improve = ({ cut, parts }: ReturnType<typeof climb>) => {
    const tops = new Int32Array(n);
    for (let v = n - 1; v >= 0; v--) tops[v] = cut[v] ? v : tops[parentOf(v)];
    return climb((v, part) => {
      const top = tops[parentOf(v)];
      const rest = plus(parts[top], -1, cut[v] ? stump(v) : part);
      const [above, merged] = [plus(rest, 1, stump(v)), plus(rest, 1, part)];
      const apart = flopsOf(top, above) + flopsOf(v, part) < flopsOf(top, merged);
      parts[top] = apart ? above : merged;
      return apart;
    });
  };

  const whole = climb(() => false);
  let best = whole;
  for (const share of STARTS) {
    const alone = (v: number, links: number) => flopsOf(v, [1, 0, 0, links]);
    let found = climb(
      (v, [rows, entries, own]) => flopsOf(v, [rows, entries, own, 0]) - alone(v, 0) >= share * alone(v, linksOf(v)),
    );
    for (let pass = 0, before = Infinity; pass < PASSES && found.flops < before; pass++) {
      before = found.flops;
      found = improve(found);
    }
    if (found.flops < best.flops) best = found;
  }
  return { cut: best.cut, flops: best.flops, whole: whole.flops };
}
