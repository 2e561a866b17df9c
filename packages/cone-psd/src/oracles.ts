import type { Barrier } from '@cocp/core';
import { setScaled } from '@cocp/core/data';
import { cholesky } from '@cocp/linalg';
import { CholeskyPlan } from './cholesky-plan.js';
import { columnOf, nonzerosOf, rowOf } from './packing.js';
import { Workspace } from './workspace.js';

type Oracles = Required<Omit<Barrier, 'name' | 'nu' | 'conditions' | 'createScaling' | 'createRootScaling'>>;

/** From this side on, a sparse matrix is worth an ordering even for one factorisation. */
const SMALLEST_PLANNED = 600;

function sparseValue(plan: CholeskyPlan, s: Float64Array): number {
  const { order, head, tail, starts, rows } = plan;
  const [values, block] = [new Float64Array(rows.length), new Float64Array(tail * tail)];
  const L = plan.factorHead(s, s, 0, values, block, new Float64Array(order.length)) && cholesky(tail, block);
  if (!L) return Infinity;
  let sum = 0;
  for (let k = 0; k < order.length; k++) sum -= 2 * Math.log(k < head ? values[starts[k]] : L[(k - head) * (tail + 1)]);
  return sum;
}

/** The oracles of F(S) = −log det S. Each borrows pooled memory for the call, so none keeps state. L is S's Cholesky factor. */
export function logDetOracles(n: number): Oracles {
  function using<T>(matrices: number, run: (space: Workspace) => T): T {
    const space = new Workspace(n, matrices);
    const result = run(space);
    space.arena.release();
    return result;
  }

  /** out = scale · sym(formula(L)), or NaN outside the interior. */
  function evaluate(
    s: Float64Array,
    matrices: number,
    scale: number,
    out: Float64Array,
    formula: (space: Workspace, L: Float64Array) => Float64Array,
  ): boolean {
    return using(matrices, (space) => {
      const L = space.load(s);
      const interior = space.factor(L);
      if (interior) setScaled(out, scale, space.pack(formula(space, L)));
      else out.fill(Number.NaN);
      return interior;
    });
  }

  return {
    value(s) {
      const plan = n >= SMALLEST_PLANNED ? CholeskyPlan.of(n, s) : undefined;
      if (plan) return sparseValue(plan, s);
      return using(1, (space) => {
        const L = space.load(s);
        if (!space.factor(L)) return Infinity;
        let sum = 0;
        for (let i = 0; i < n; i++) sum -= 2 * Math.log(L[i * n + i]);
        return sum;
      });
    },
    gradient(s, out) {
      // Every solve asks for the gradient at the identity.
      const diagonal = nonzerosOf(s, n);
      if (diagonal?.length === n && diagonal.every((p) => s[p] > 0 && rowOf(p) === columnOf(p))) {
        out.fill(0);
        for (const p of diagonal) out[p] = -1 / s[p];
      } else evaluate(s, 1, -1, out, (space, L) => space.invert(L));
    },
    conjugatePoint: (z, out) => evaluate(z, 1, 1, out, (space, L) => space.invert(L)),
    // S⁻¹ U S⁻¹
    hessianProduct: (s, u, out) =>
      void evaluate(s, 2, 1, out, (space, L) => space.divide(L, space.divide(L, space.load(u)), true)),
    // S U S
    inverseHessianProduct: (s, u, out) =>
      using(3, (space) => {
        const [S, U] = [space.load(s), space.load(u)];
        out.set(space.pack(space.multiply(space.multiply(S, U, space.matrix()), S, U)));
      }),
    // −2 sym(S⁻¹ U S⁻¹ V S⁻¹)
    thirdDerivative: (s, u, v, out) =>
      void evaluate(s, 4, -2, out, (space, L) => {
        const [U, V] = [space.divide(L, space.load(u)), space.divide(L, space.load(v))];
        return space.divide(L, space.multiply(U, V, space.matrix()), true);
      }),
  };
}
