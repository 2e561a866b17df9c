import type { SparseMatrix } from '@cocp/core';
import { fillReducingOrder } from '@cocp/linalg';
import { coneFlops, schurFlops } from './cost.js';

/** A clique of a chordal pattern, in a tree. */
export interface Clique {
  /** The rows that it shares with its parent come first, and then its own. */
  readonly rows: Int32Array;
  readonly shared: number;
  /** An earlier clique, or −1. */
  readonly parent: number;
}

/** Past this share of the triangle, a factor is too full for any cliques to pay. */
const FULLEST = 0.3;
/** Each search starts from cliques that cost this many times what it takes to cut them off. */
const STARTS = [0.02, 0.1, 0.5, 2, 10];
const PASSES = 4;

const triangle = (k: number) => (k * (k + 1)) / 2;

/** The elimination tree of a pattern. Vertices are numbered in the order of elimination, and `later` has each one's later neighbours. */
export class EliminationTree {
  readonly position: Int32Array;
  readonly parent: Int32Array;

  private constructor(
    readonly order: Int32Array,
    readonly later: readonly Int32Array[],
  ) {
    this.position = inverseOf(order);
    this.parent = Int32Array.from(later, (list) => list[0] ?? -1);
  }

  /** `lower` is the pattern's lower triangle. Returns undefined if the fill is too great. */
  static of(lower: SparseMatrix): EliminationTree | undefined {
    const n = lower.columns;
    const order = fillReducingOrder(lower);
    const position = inverseOf(order);
    const pending = Array.from(order, (): number[] => []);
    for (let j = 0; j < n; j++) {
      for (let p = lower.starts[j]; p < lower.starts[j + 1]; p++) {
        const [u, v] = [position[j], position[lower.indices[p]]];
        if (u !== v) pending[Math.min(u, v)].push(Math.max(u, v));
      }
    }
    const later: Int32Array[] = [];
    for (let v = 0, entries = 0; v < n; v++) {
      const list = Int32Array.from(new Set(pending[v])).sort();
      entries += list.length;
      if (entries > FULLEST * triangle(n)) return undefined;
      for (let t = 1; t < list.length; t++) pending[list[0]].push(list[t]);
      later.push(list);
    }
    return new EliminationTree(order, later);
  }

  /** The cliques that are left when the tree is cut above the vertices that `cut` marks. Each row is the pattern's own. */
  cliques(cut: Uint8Array): { cliques: Clique[]; owner: Int32Array } {
    const { order, later, parent } = this;
    const owner = new Int32Array(order.length);
    const found: { rows: number[]; shared: number; parent: number }[] = [];
    for (let v = order.length - 1; v >= 0; v--) {
      const above = parent[v] < 0 ? -1 : owner[order[parent[v]]];
      const rows = () => Array.from(later[v], (u) => order[u]);
      owner[order[v]] = cut[v] ? found.push({ rows: rows(), shared: later[v].length, parent: above }) - 1 : above;
      found[owner[order[v]]].rows.push(order[v]);
    }
    return { cliques: found.map((clique) => ({ ...clique, rows: Int32Array.from(clique.rows) })), owner };
  }
}

function inverseOf(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (const [v, row] of order.entries()) position[row] = v;
  return position;
}

/**
 * Where to cut the tree, by the estimated flops of an iteration. A cut adds a variable for each entry that the two cliques share.
 * `variables` counts those in each vertex's entries, and there are `mostVariables` in all. `whole` is the estimate without cuts.
 */
export function chooseCuts({ later, parent }: EliminationTree, variables: Float64Array, mostVariables: number) {
  const n = parent.length;
  const links = Float64Array.from(later, ({ length }) => triangle(length));
  /** For the clique with `top` as its last own vertex, and `below` variables shared with its children. */
  const flopsOf = (top: number, rows: number, own: number, below: number) =>
    rows + later[top].length === 1
      ? 0
      : coneFlops(rows + later[top].length) + schurFlops(Math.min(own, mostVariables) + below + links[top], links[top]);

  /** Goes up the tree, and lets `decide` cut above each vertex, given the part of its clique from there down. Returns those parts. */
  const climb = (cut: Uint8Array, decide?: (v: number, rows: number, own: number, below: number) => boolean) => {
    const [rows, own, below] = [new Float64Array(n).fill(1), variables.slice(), new Float64Array(n)];
    let flops = 0;
    for (let v = 0; v < n; v++) {
      const p = parent[v];
      cut[v] = Number(p < 0 || (decide ? decide(v, rows[v], own[v], below[v]) : cut[v]));
      if (cut[v]) flops += flopsOf(v, rows[v], own[v], below[v]);
      if (p < 0) continue;
      below[p] += cut[v] ? links[v] : below[v];
      rows[p] += cut[v] ? 0 : rows[v];
      own[p] += cut[v] ? 0 : own[v];
    }
    return { cut, rows, own, below, flops };
  };

  /** Makes or mends each cut in turn, where that alone saves work. */
  const improve = ({ cut, ...totals }: ReturnType<typeof climb>) => {
    const top = new Int32Array(n);
    for (let v = n - 1; v >= 0; v--) top[v] = cut[v] ? v : top[parent[v]];
    return climb(cut, (v, rows, own, below) => {
      const t = top[parent[v]];
      const shift = (sign: number) => {
        totals.rows[t] += sign * rows;
        totals.own[t] += sign * own;
        totals.below[t] += sign * (below - links[v]);
      };
      const above = () => flopsOf(t, totals.rows[t], totals.own[t], totals.below[t]);
      if (cut[v]) shift(1);
      const merged = above();
      shift(-1);
      const apart = above() + flopsOf(v, rows, own, below) < merged;
      if (!apart) shift(1);
      return apart;
    });
  };

  const whole = climb(new Uint8Array(n));
  let best = whole;
  for (const share of STARTS) {
    const cutFlops = (v: number) => flopsOf(v, 1, 0, links[v]);
    let found = climb(
      new Uint8Array(n),
      (v, rows, own) => flopsOf(v, rows, own, 0) - flopsOf(v, 1, 0, 0) >= share * cutFlops(v),
    );
    for (let pass = 0; pass < PASSES; pass++) found = improve(found);
    if (found.flops < best.flops) best = found;
  }
  return { cut: best.cut, flops: best.flops, whole: whole.flops };
}
