import type { Answer, Cone, Problem, Rewriting } from '@cocp/core';
import { addProduct, dot, MatrixBuilder, transpose } from '@cocp/core/data';
import { isSelfDual, signOf } from '@cocp/duality/internal';
import type { SumOfSquares } from './squares.js';

/** A self-dual, self-scaled cone with ν = 2 is a second-order cone about its centre. */
function isSecondOrder(cone: Cone): boolean {
  if (cone.barrier.nu !== 2 || cone.dimension < 3 || !isSelfDual(cone)) return false;
  const centre = new Float64Array(cone.dimension);
  cone.interiorPoint(centre);
  return centre.every((value, i) => (i === 0 ? value > 0 : value === 0));
}

/** The variable t and its constraint, when the objective is only a multiple of t, and t is only there to have ‖u(x)‖ ≤ slope·(t − least). */
function findNorm(problem: Problem) {
  const { A, G, H, c, h0, constraints } = problem;
  const t = c.findIndex((cost) => cost !== 0);
  if (t < 0 || c.some((cost, j) => j > t && cost !== 0) || problem.weights.some((weight) => weight !== 0)) return;
  if (A.starts[t] < A.starts[t + 1] || G.starts[t] + 1 !== G.starts[t + 1]) return;
  if (problem.upper[t] < Infinity || problem.functions.some((f) => f.support.includes(t))) return;
  const [head, slope] = [G.indices[G.starts[t]], -G.values[G.starts[t]]];
  const least = -h0[head] / slope;
  const index = constraints.findIndex(({ offset }) => offset === head);
  if (index < 0 || problem.lower[t] > least || !(slope > 0 && signOf(problem) * c[t] > 0)) return;
  const { cone } = constraints[index];
  const shared = G.indices.some((row, p) => row === head && p !== G.starts[t]);
  const curved = H.indices.some((row) => row >= head && row < head + cone.dimension);
  return shared || curved || !isSecondOrder(cone) ? undefined : { t, index, slope, least };
}

/**
 * The least norm and the least ½‖u‖² have the same point. This adds the latter to `squares`, and returns the problem without the norm,
 * whose answers must be those with the squares.
 */
export function squareNorm(
  problem: Problem,
  squares: SumOfSquares,
): (Rewriting & { objective(value: number): number }) | undefined {
  const found = findNorm(problem);
  if (!found) return undefined;
  const { t, index, slope, least } = found;
  const { G, H, h0, constraints, variableCount: n } = problem;
  const { offset: head, cone } = constraints[index];
  const end = head + cone.dimension;
  const tail = new MatrixBuilder();
  const [restG, restH] = [G, H].map((M) => {
    const rest = new MatrixBuilder(M.values.length);
    for (let j = 0; j < M.columns; j++) {
      for (let p = M.starts[j]; p < M.starts[j + 1]; p++) {
        const i = M.indices[p];
        if (i < head || i >= end) rest.add(i < head ? i : i - cone.dimension, j, M.values[p]);
        else if (i > head) tail.add(i - head - 1, j, -M.values[p]);
      }
    }
    return rest.build(M.rows - cone.dimension, M.columns);
  });
  const [F, offset] = [tail.build(cone.dimension - 1, n), h0.subarray(head + 1, end)];
  squares.add({ C: transpose(F), offset }, 1);
  const restH0 = new Float64Array(restG.rows);
  restH0.set(h0.subarray(0, head));
  restH0.set(h0.subarray(end), head);
  const sign = signOf(problem);
  const price = (sign * problem.c[t]) / slope;

  const restore = (answer: Answer): Answer => {
    const x = answer.x.slice();
    const u = offset.slice();
    addProduct(F, x, u);
    const length = Math.sqrt(dot(u, u));
    x[t] = least + length / slope;
    if (answer.kind === 'unbounded') return { ...answer, x };
    const own = answer.multipliers;
    own.lower[t] = own.upper[t] = 0;
    const z = new Float64Array(h0.length);
    z.set(own.z.subarray(0, head));
    z.set(own.z.subarray(head), end);
    if (answer.kind === 'infeasible') return { ...answer, x, multipliers: { ...own, z } };
    // The norm's gradient is that of ½‖u‖² over ‖u‖. Where the gap is all of the value, the plain bound of 0 is the better one.
    const slack = restH0.slice();
    addProduct(restG, x, slack, -1);
    const scale = dot(slack, own.z) < length * length ? price / length : 0;
    const scaled = (values: Float64Array) => values.map((value) => scale * value);
    const multipliers = { ...own, y: scaled(own.y), z: scaled(z), lower: scaled(own.lower), upper: scaled(own.upper) };
    multipliers.z[head] = price;
    for (let i = 0; i < u.length; i++) multipliers.z[head + 1 + i] = -scale * u[i];
    return { kind: 'solution', x, multipliers };
  };
  const shifted = constraints.map((own, i) => (i > index ? { ...own, offset: own.offset - cone.dimension } : own));
  return {
    name: 'squared norm',
    problem: {
      ...problem,
      c: new Float64Array(n),
      constant: 0,
      lower: problem.lower.map((bound, j) => (j === t ? 0 : bound)),
      upper: problem.upper.map((bound, j) => (j === t ? 0 : bound)),
      constraints: shifted.filter((_, i) => i !== index),
      h0: restH0,
      G: restG,
      H: restH,
    },
    restore,
    objective: (value) =>
      problem.constant + problem.c[t] * least + sign * price * Math.sqrt(Math.max(0, 2 * sign * value)),
  };
}
