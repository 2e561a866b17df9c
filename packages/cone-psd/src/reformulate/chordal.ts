// A matrix with a chordal pattern is semidefinite exactly when it is a sum of semidefinite matrices on the cliques (Agler, Helton,
// McCullough and Rodman). Each entry goes to one clique, and a new variable moves any amount of a shared entry from a clique to its parent.
import type { Answer, Constraint, Problem } from '@cocp/core';
import { MatrixBuilder, transpose, triangleIndex } from '@cocp/core/data';
import { padded, widen, withColumns } from '@cocp/duality/internal';
import { eliminate, minimumFillOrder, sweepOrder } from '../elimination-tree.js';
import { columnOf, coordinateOf, rowOf } from '../packing.js';
import { type Clique, chooseCuts, cliquesOf } from './cliques.js';
import { complete } from './completion.js';
import { largeMatrices, type MatrixCones, type Stage } from './stage.js';

/** Below this side, the calls for each clique cost more than the whole matrix. */
const SMALLEST = 40;
/** A pattern that fills more of the triangle than this is not looked at. */
const DENSEST = 0.15;
/** Past this share, its factor is too full for any cliques to pay. */
const FULLEST = 0.3;

interface Decomposition {
  readonly cliques: readonly Clique[];
  /** The coordinates in use, and the place of each among the cliques' coordinates. */
  readonly used: readonly number[];
  readonly places: Int32Array;
  /** Where each clique's coordinates start. */
  readonly starts: readonly number[];
}

/** Each row's place in a clique. */
const placesIn = ({ rows }: Clique) => new Map(Array.from(rows, (row, a) => [row, a]));

/** The cliques of one constraint, if they divide its work by `gain`. `byRow` is G's transpose. */
function decompose(
  { h0 }: Problem,
  byRow: Problem['G'],
  { cone, offset }: Constraint,
  gain: number,
): Decomposition | undefined {
  const { side = 0, dimension } = cone;
  const used: number[] = [];
  for (let p = 0, row = offset; p < dimension; p++, row++) {
    if (h0[row] === 0 && byRow.starts[row] === byRow.starts[row + 1]) continue;
    if (used.push(p) > side + DENSEST * dimension) return undefined;
  }
  const entries = used.map((p) => [rowOf(p), columnOf(p)]);
  const variables = used.map((p) => byRow.indices.subarray(byRow.starts[offset + p], byRow.starts[offset + p + 1]));
  const count = new Set(byRow.indices.subarray(byRow.starts[offset], byRow.starts[offset + dimension])).size;

  const plans = [minimumFillOrder, sweepOrder].flatMap((orderOf) => {
    const tree = eliminate(orderOf(side, used), used, FULLEST * dimension);
    if (!tree) return [];
    // An entry belongs with whichever of its two rows is eliminated first.
    const firsts = entries.map(([i, j]) => Math.min(tree.position[i], tree.position[j]));
    const atVertex = Array.from(tree.order, () => new Set<number>());
    for (const [e, v] of firsts.entries()) for (const j of variables[e]) atVertex[v].add(j);
    return {
      tree,
      firsts,
      ...chooseCuts(
        tree,
        Float64Array.from(atVertex, ({ size }) => size),
        count,
      ),
    };
  });
  const [best] = plans.sort((a, b) => a.flops - b.flops);
  const whole = Math.min(...plans.map((plan) => plan.whole));
  if (!(best && gain * best.flops < whole)) return undefined;
  const { cliques, owner } = cliquesOf(best.tree, best.cut);
  const homes = best.firsts.map((v) => owner[v]);
  // Variables of several cliques may end up as one dense block.
  const [lastHome, spread] = [new Map<number, number>(), new Set<number>()];
  homes.forEach((home, e) => {
    for (const j of variables[e]) {
      if ((lastHome.get(j) ?? home) !== home) spread.add(j);
      lastHome.set(j, home);
    }
  });
  if (!(gain * (best.flops + spread.size ** 3 / 3) < whole)) return undefined;

  const starts = [0];
  for (const [k, { rows }] of cliques.entries()) starts.push(starts[k] + triangleIndex(rows.length, 0));
  const within = cliques.map(placesIn);
  const places = Int32Array.from(entries, ([i, j], e) => {
    const k = homes[e];
    return starts[k] + coordinateOf(within[k].get(i) ?? 0, within[k].get(j) ?? 0);
  });
  return { cliques, used, places, starts };
}

/** Adds the variables that move shared entries, from column `first` on, and returns the next column. */
function addLinks(G: MatrixBuilder, row: number, first: number, { cliques, starts }: Decomposition): number {
  const within = cliques.map(placesIn);
  let column = first;
  cliques.forEach(({ rows, shared, parent }, k) => {
    const above = Array.from(rows.subarray(0, shared), (i) => within[parent].get(i) ?? 0);
    for (let a = 0; a < shared; a++) {
      for (let b = 0; b <= a; b++, column++) {
        G.add(row + starts[parent] + coordinateOf(above[a], above[b]), column, 1);
        G.add(row + starts[k] + triangleIndex(a, b), column, -1);
      }
    }
  });
  return column;
}

/** Replaces each sparse matrix inequality by its cliques, where the estimate says that this divides its work by `gain`. */
export function decomposeChordally(problem: Problem, cones: MatrixCones, gain: number): Stage | undefined {
  const { G, H, constraints, variableCount: n } = problem;
  // The part of a function's weight that falls in one clique need not be semidefinite.
  const isAffine = ({ cone, offset }: Constraint) => !H.indices.some((i) => i >= offset && i < offset + cone.dimension);
  const candidates = largeMatrices(problem, cones)
    .map((index) => constraints[index])
    .filter((constraint) => (constraint.cone.side ?? 0) >= SMALLEST && isAffine(constraint));
  if (candidates.length === 0) return undefined;
  const byRow = transpose(G);
  const found = new Map(candidates.map((constraint) => [constraint, decompose(problem, byRow, constraint, gain)]));
  if (![...found.values()].some(Boolean)) return undefined;

  // A row that is not in use keeps the place 0, and holds nothing.
  const places = new Int32Array(G.rows);
  const parts: Constraint[] = [];
  const firstRows: number[] = [];
  const [newG, newH] = [new MatrixBuilder(), new MatrixBuilder()];
  let [rows, variableCount] = [0, n];
  for (const constraint of constraints) {
    const { cone, offset } = constraint;
    const own = found.get(constraint);
    firstRows.push(rows);
    if (own) {
      for (const [e, p] of own.used.entries()) places[offset + p] = rows + own.places[e];
      variableCount = addLinks(newG, rows, variableCount, own);
    } else for (let i = 0; i < cone.dimension; i++) places[offset + i] = rows + i;
    for (const part of own?.cliques.map((clique) => cones.ofSide(clique.rows.length)) ?? [cone]) {
      parts.push({ cone: part, offset: rows });
      rows += part.dimension;
    }
  }
  const h0 = new Float64Array(rows);
  for (let i = 0; i < places.length; i++) if (problem.h0[i] !== 0) h0[places[i]] = problem.h0[i];
  for (const [M, builder] of [[G, newG] as const, [H, newH] as const]) {
    for (let j = 0; j < M.columns; j++)
      for (let p = M.starts[j]; p < M.starts[j + 1]; p++) builder.add(places[M.indices[p]], j, M.values[p]);
  }

  const restore = (answer: Answer): Answer => {
    const x = answer.x.slice(0, n);
    if (answer.kind === 'unbounded') return { ...answer, x, ray: answer.ray.slice(0, n) };
    const { lower, upper, z: given } = answer.multipliers;
    const z = new Float64Array(G.rows);
    constraints.forEach((constraint, index) => {
      const { cone, offset } = constraint;
      const [own, first] = [found.get(constraint), firstRows[index]];
      if (own)
        complete(cone.side ?? 0, own.cliques, given.subarray(first), answer.kind === 'infeasible', z.subarray(offset));
      else z.set(given.subarray(first, first + cone.dimension), offset);
    });
    return {
      ...answer,
      x,
      multipliers: { ...answer.multipliers, z, lower: lower.slice(0, n), upper: upper.slice(0, n) },
    };
  };
  return {
    name: 'chordal',
    problem: {
      ...problem,
      variableCount,
      variableNames: undefined,
      c: padded(problem.c, variableCount),
      A: withColumns(problem.A, variableCount),
      lower: padded(problem.lower, variableCount, -Infinity),
      upper: padded(problem.upper, variableCount, Infinity),
      functions: problem.functions.map(widen),
      constraints: parts,
      h0,
      G: newG.build(rows, variableCount),
      H: newH.build(rows, H.columns),
    },
    restore,
  };
}
