import type { Epigraph, Multipliers, Problem, Rewriting } from '@cocp/core';
import { InvalidInputError, stackedProblem } from '@cocp/core';
import { isAffine, isUsed, MatrixBuilder, maxAbs } from '@cocp/core/data';
import { copyColumn, padded, type RewriteOptions, substitute, truncate } from './extend.js';
import { typicalValues } from './typical.js';
import { widen } from './widen.js';

function epigraphOf({ functions }: Problem, j: number, typical: number): Epigraph {
  const epigraph = functions[j].epigraph?.(typical);
  if (epigraph) return epigraph;
  const reason = `a ${functions[j].type} function has no epigraph cone, so it has no linear conic form`;
  throw new InvalidInputError(`functions[${j}]`, reason);
}

/**
 * Replaces each chosen function f by a new variable q, in units of its own, and adds the linear conic constraint that says f(x) ≤ q.
 * The problem's own variables and constraints come first. Throws InvalidInputError when a function has no epigraph cone.
 */
export function lift(problem: Problem, { only = () => true }: RewriteOptions = {}): Rewriting {
  const { functions, variableCount: n } = problem;
  const kept: number[] = [];
  const lifted: number[] = [];
  functions.forEach((f, j) => {
    if (isAffine(f) || !only(f, j)) kept.push(j);
    else if (isUsed(problem, j)) lifted.push(j);
  });

  const units = typicalValues(problem, lifted);
  const { fields, G, constraints } = substitute(problem, lifted, units);
  const epigraphs = lifted.map((j, t) => epigraphOf(problem, j, units[t]));
  const offsets = [problem.h0.length];
  for (const [t, { cone }] of epigraphs.entries()) offsets.push(offsets[t] + cone.dimension);
  const rows = offsets[lifted.length];
  const h0 = padded(problem.h0, rows);
  epigraphs.forEach((epigraph, t) => {
    constraints.push({ name: `epigraph of function ${lifted[t]}`, cone: epigraph.cone });
    h0.set(epigraph.h0, offsets[t]);
    addEpigraphRows(G, offsets[t], epigraph, functions[lifted[t]].support, n + t, units[t]);
  });
  const H = new MatrixBuilder();
  for (const [column, j] of kept.entries()) copyColumn(problem.H, j, H, column);

  // The gradient at x matches the epigraph's multiplier only to the square root of the gap; its own tangent matches exactly.
  const tangentsOf = ({ z, tangents }: Multipliers) => {
    const points = new Array<Float64Array | undefined>(functions.length).fill(undefined);
    for (const [column, j] of kept.entries()) points[j] = tangents?.[column];
    lifted.forEach((j, t) => {
      const point = epigraphs[t].tangentPoint(z.subarray(offsets[t], offsets[t + 1]));
      if (maxAbs(point) < Infinity) points[j] = point;
    });
    return points;
  };

  return {
    name: 'lift',
    problem: stackedProblem({
      ...fields,
      functions: kept.map((j) => widen(functions[j])),
      weights: Float64Array.from(kept, (j) => problem.weights[j]),
      constraints,
      h0,
      G: G.build(rows, fields.variableCount),
      H: H.build(rows, kept.length),
    }),
    restore: (answer) => truncate(problem, answer, tangentsOf),
  };
}

function addEpigraphRows(
  out: MatrixBuilder,
  offset: number,
  { G, g }: Epigraph,
  support: Int32Array,
  q: number,
  unit: number,
): void {
  for (let u = 0; u < G.columns; u++) {
    for (let p = G.starts[u]; p < G.starts[u + 1]; p++) out.add(offset + G.indices[p], support[u], G.values[p]);
  }
  for (let i = 0; i < g.length; i++) if (g[i] !== 0) out.add(offset + i, q, unit * g[i]);
}
