import type { Answer, Cone, Problem, Rewriting } from '@cocp/core';
import { stackedProblem } from '@cocp/core';
import { addScaled, addTransposedProduct, dot, forEachTerm, MatrixBuilder, triangleIndex } from '@cocp/core/data';
import { type Border, forEachRow, planBorders } from './borders.js';

/** Where the enlarged constraints start, and the new place of each old row. */
interface Layout {
  readonly borders: readonly Border[];
  readonly offsets: readonly number[];
  readonly moved: Int32Array;
}

/**
 * Section 1's linear matrix inequality for quadratic terms under the semidefinite order, by Schur's complement. The side, and
 * with it ν, grows by rank Q_j × rank H_j for each term. Pass the `psd` factory; constraints in its cones are rewritten.
 */
export function schurForm(problem: Problem, { psd }: { readonly psd: (size: number) => Cone }): Rewriting {
  const { borders, sides } = planBorders(problem, psd(1).type);
  const constraints = problem.constraints.map((constraint, i) => {
    const side = sides.get(i);
    return side === undefined ? constraint : { name: constraint.name, cone: psd(side) };
  });
  // The lower triangle is stored by rows, so the old matrix is the start of the new.
  const offsets = [0];
  for (const [i, { cone }] of constraints.entries()) offsets.push(offsets[i] + cone.dimension);
  const moved = new Int32Array(problem.h0.length);
  problem.constraints.forEach(({ cone, offset }, i) => {
    for (let r = 0; r < cone.dimension; r++) moved[offset + r] = offsets[i] + r;
  });

  const layout = { borders, offsets, moved };
  const rewritten = stackedProblem({ ...problem, constraints, ...assemble(problem, layout) });
  return { name: 'Schur form', problem: rewritten, restore: (answer) => restore(problem, rewritten, layout, answer) };
}

function assemble(problem: Problem, { borders, offsets, moved }: Layout) {
  const rows = offsets[problem.constraints.length];
  const enlarged = new Set(borders.map(({ constraint }) => constraint));
  const curvatures = new Map(borders.map(({ j, curvature }) => [j, curvature]));
  const h0 = new Float64Array(rows);
  const [G, H] = [new MatrixBuilder(), new MatrixBuilder()];
  for (const [i, value] of problem.h0.entries()) h0[moved[i]] = value;
  G.addBlock(0, 0, { ...problem.G, indices: problem.G.indices.map((i) => moved[i]) });
  forEachTerm(problem, (j, i, start, end) => {
    const { quadratic, support } = problem.functions[j];
    const affine = curvatures.get(j) ?? quadratic;
    for (let p = start; p < end; p++) {
      const [row, h] = [moved[problem.H.indices[p]], problem.H.values[p]];
      if (!affine || !enlarged.has(i)) H.add(row, j, h);
      else {
        h0[row] -= h * affine.b;
        for (const [q, a] of affine.a.entries()) if (a !== 0) G.add(row, support[q], h * a);
      }
    }
  });
  for (const border of borders) {
    const { support } = problem.functions[border.j];
    forEachRow(border, (row, { vector }, entries) => {
      const start = offsets[border.constraint] + triangleIndex(row, 0);
      h0[start + row] = 1;
      const shift = dot(vector, border.curvature.centre);
      for (const [column, entry] of entries.entries()) {
        h0[start + column] -= entry * shift;
        for (const [q, value] of vector.entries()) G.add(start + column, support[q], -entry * value);
      }
    });
  }

  return { h0, G: G.build(rows, problem.variableCount), H: H.build(rows, problem.functions.length) };
}

/** A tangent point u must make w·Q(u − centre) the slope that the borders gave, together with what the function still gives elsewhere. */
function restore(problem: Problem, rewritten: Problem, { borders, offsets, moved }: Layout, answer: Answer): Answer {
  if (answer.kind === 'unbounded') return answer;
  const { z: enlarged, tangents: given } = answer.multipliers;
  const z = Float64Array.from(moved, (row) => enlarged[row]);
  const total = problem.weights.map((weight) => (answer.kind === 'solution' ? Math.abs(weight) : 0));
  const elsewhere = total.slice();
  addTransposedProduct(problem.H, z, total);
  addTransposedProduct(rewritten.H, enlarged, elsewhere);

  const centres = new Map(borders.map(({ j, curvature }) => [j, curvature.centre]));
  const centre = (j: number, q: number) => centres.get(j)?.[q] ?? 0;
  const pulls = problem.functions.map(({ support }, j) =>
    Float64Array.from(support, (i, q) => elsewhere[j] * ((given?.[j]?.[q] ?? answer.x[i]) - centre(j, q))),
  );
  for (const border of borders) {
    forEachRow(border, (row, { value, vector }, entries) => {
      const start = offsets[border.constraint] + triangleIndex(row, 0);
      const slope = entries.reduce((sum, entry, column) => sum - entry * enlarged[start + column], 0);
      addScaled(pulls[border.j], slope / value, vector);
    });
  }
  const tangents = pulls.map((pull, j) =>
    total[j] > 0 ? pull.map((value, q) => centre(j, q) + value / total[j]) : undefined,
  );
  return { ...answer, multipliers: { ...answer.multipliers, z, tangents } };
}
