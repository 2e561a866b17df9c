// Problems that have an optimum whatever the status of the one they come from.
import type { Answer, ConvexFunction, Problem, SparseMatrix } from '@cocp/core';
import { copyOf, isUsed, MatrixBuilder, transpose, zeroMatrix, zeros } from '@cocp/core/data';
import { nearestWithinBounds } from '@cocp/core/internal';
import { standardForm } from '../form/standard-form.js';
import { hessianEntriesOf } from '../functions/entries.js';
import { appended, bordered } from '../primal/extend.js';

const NEGLIGIBLE = 1e-13;

export const withoutObjective = (problem: Problem): Problem => ({
  ...problem,
  sense: 'minimize',
  constant: 0,
  c: zeros(problem.c.length),
  weights: zeros(problem.weights.length),
  variableNames: undefined,
});

/** The scalar inequalities alone. Every other constraint becomes a constant inside its cone, which presolve drops. */
export function scalarPart(problem: Problem): Problem {
  const h0 = copyOf(problem.h0);
  const kept = h0.map(() => 1);
  for (const { cone, offset } of problem.constraints) {
    if (cone.componentwise) continue;
    cone.interiorPoint(h0.subarray(offset, offset + cone.dimension));
    kept.fill(0, offset, offset + cone.dimension);
  }
  const [G, H] = [problem.G, problem.H].map((M) => ({ ...M, values: M.values.map((v, p) => v * kept[M.indices[p]]) }));
  return { ...withoutObjective(problem), h0, G, H };
}

/**
 * Minimise t ≥ −1 subject to p(x) + t·e ∈ K, where e is inside K and as large as the rows. At t ≤ 0 the point is feasible.
 * The multipliers of a positive optimum prove that none is. The problem's functions must allow for the further variable.
 */
export function leastViolation(original: Problem): Problem {
  const problem = withoutObjective(original);
  const { groups, origin, scales } = standardForm(problem);
  const column = zeros(problem.h0.length);
  for (const { cone, copies, offset } of groups) {
    const e = zeros(cone.dimension);
    cone.interiorPoint(e);
    for (let i = 0; i < copies * e.length; i++) {
      const row = origin.rows[offset + i];
      if (row >= 0) column[row] = -e[i % e.length] / scales.rows[offset + i];
    }
  }
  return {
    ...problem,
    variableCount: problem.variableCount + 1,
    c: appended(problem.c, 1),
    lower: appended(problem.lower, -1),
    upper: appended(problem.upper, Infinity),
    A: bordered(problem.A, 'column'),
    G: bordered(problem.G, 'column', column),
  };
}

/** An answer to `leastViolation`, read as a certificate for the problem with n variables. */
export function asCertificate({ x, multipliers }: Exclude<Answer, { kind: 'unbounded' }>, n: number): Answer {
  const [lower, upper] = [multipliers.lower.subarray(0, n), multipliers.upper.subarray(0, n)];
  return { kind: 'infeasible', x: x.subarray(0, n), multipliers: { ...multipliers, lower, upper } };
}

/**
 * Optimise the objective's slope over the directions d that stay feasible for ever, within a box. A function whose Hessians are
 * all comparable, as Condition 3.4 has it, is linear where ∇²f d = 0 and outgrows every line elsewhere. x is any feasible point.
 * The box takes its shape from the `sizes` that a ray's entries are expected to have.
 */
export function steepestRay(problem: Problem, x: Float64Array, sizes?: Float64Array): Problem {
  const { variableCount: n, functions, weights, H } = problem;
  const [A, G] = [new MatrixBuilder(), new MatrixBuilder()];
  A.addBlock(0, 0, problem.A);
  G.addBlock(0, 0, problem.G);
  const c = problem.c.slice();
  let equalities = problem.A.rows;
  functions.forEach((f, k) => {
    if (!isUsed(problem, k)) return;
    const { support } = f;
    const flat = flatDirections(f, x);
    for (let p = 0; p < flat.columns; p++) {
      for (let q = flat.starts[p]; q < flat.starts[p + 1]; q++)
        A.add(equalities + flat.indices[q], support[p], flat.values[q]);
    }
    equalities += flat.rows;
    const gradient = zeros(support.length);
    f.gradient(x, gradient);
    gradient.forEach((slope, p) => {
      c[support[p]] += weights[k] * slope;
      for (let q = H.starts[k]; q < H.starts[k + 1]; q++) G.add(H.indices[q], support[p], H.values[q] * slope);
    });
  });
  const cone: Problem = {
    ...problem,
    c,
    constant: 0,
    functions: [],
    weights: zeros(0),
    A: A.build(equalities, n),
    b: zeros(equalities),
    equalityNames: undefined,
    G: G.build(problem.G.rows, n),
    H: zeroMatrix(problem.G.rows, 0),
    h0: zeros(problem.h0.length),
    lower: problem.lower.map((bound) => (bound > -Infinity ? 0 : bound)),
    upper: problem.upper.map((bound) => (bound < Infinity ? 0 : bound)),
  };
  const { origin, scales } = standardForm(cone, sizes);
  const box = zeros(n);
  origin.variables.forEach((j, p) => {
    box[j] = scales.columns[p];
  });
  return {
    ...cone,
    lower: cone.lower.map((bound, j) => Math.max(bound, -box[j])),
    upper: cone.upper.map((bound, j) => Math.min(bound, box[j])),
  };
}

/** A point of `steepestRay`, without the entries that are only rounding. */
export const asRay = (problem: Problem, d: Float64Array): Float64Array =>
  nearestWithinBounds(problem, d).map((entry, j) =>
    Math.abs(entry) > NEGLIGIBLE * (problem.upper[j] - problem.lower[j]) ? entry : 0,
  );

/** A matrix over f's support whose null space is that of ∇²f(x). */
function flatDirections(f: ConvexFunction, x: Float64Array): SparseMatrix {
  const { support, quadratic } = f;
  const squares = (quadratic ?? f.hessianSquares?.())?.squares;
  if (!quadratic?.Q && (quadratic || squares)) return squares ? transpose(squares) : zeroMatrix(0, support.length);
  const hessian = new MatrixBuilder();
  const source = hessianEntriesOf(f);
  const { rows, columns } = source;
  const entries = zeros(rows.length);
  source.values(x, entries);
  entries.forEach((entry, e) => {
    hessian.add(rows[e], columns[e], entry);
    if (rows[e] !== columns[e]) hessian.add(columns[e], rows[e], entry);
  });
  return hessian.build(support.length, support.length);
}
