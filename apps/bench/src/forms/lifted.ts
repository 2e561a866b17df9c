import { MatrixBuilder } from '@cocp/core/data';
import type { Cone, Problem, SparseMatrix } from 'cocp';
import { affinePart, type Curvature, curvatureOf, isCurved, weightedSum } from './curvature.js';
import { combine, type Row, rowsOf, variableRow } from './rows.js';

/** Rows that must lie in a cone. */
export interface Block {
  readonly cone: Pick<Cone, 'type' | 'side' | 'parameters'>;
  readonly rows: readonly Row[];
}

/** The problem's objective is sign·(the peer's minimum) + constant. */
export interface ObjectiveMap {
  readonly sign: number;
  readonly constant: number;
}

/** Minimise ½xᵀPx + cost over the blocks, with each epigraph's variable at least its curvature. Bounds are left out. */
export interface Lifted {
  readonly n: number;
  /** The lower triangle, on the problem's own variables. */
  readonly P: SparseMatrix;
  readonly cost: Row;
  readonly objective: ObjectiveMap;
  readonly blocks: readonly Block[];
  readonly epigraphs: readonly (Curvature & { readonly variable: number })[];
}

export interface Choices {
  /** Whether an orthant row has one epigraph for its whole sum, in place of one for each function. */
  readonly perRow: boolean;
  /** Whether the objective's quadratics go into P. */
  readonly native: boolean;
}

type Term = [scale: number, row: Row];

/** Whether `perRow` changes the formulation. */
export function hasSums({ constraints, functions, H }: Problem): boolean {
  const rows = rowsOf(H);
  const isSum = ({ indices }: Row) => indices.filter((j) => isCurved(functions[j])).length > 1;
  return constraints.some(
    ({ cone, offset }) => cone.componentwise && rows.slice(offset, offset + cone.dimension).some(isSum),
  );
}

/** Only curvature gets a variable. The functions' affine parts join the linear data, which keeps the cones sparse. */
export function lifted(problem: Problem, { perRow, native }: Choices): Lifted {
  const { variableCount: n, functions } = problem;
  const epigraphs: Lifted['epigraphs'][number][] = [];
  const epigraph = (terms: [weight: number, j: number][]): Row => {
    const variable = n + epigraphs.length;
    epigraphs.push({ variable, ...weightedSum(terms.map(([weight, j]) => [weight, curvature(j)])) });
    return variableRow(variable);
  };
  const curvature = once((j) => curvatureOf(functions[j]));
  const variableOf = once((j) => epigraph([[1, j]]));

  const substitute = (linear: Row, { indices, values }: Row, together: boolean): Row => {
    if (indices.length === 0) return linear;
    const all = Array.from(indices, (j, p): [number, number] => [values[p], j]).filter(([scale]) => scale !== 0);
    const curved = all.filter(([, j]) => isCurved(functions[j]));
    const lifts: Term[] =
      together && curved.length > 1
        ? [[-1, epigraph(curved.map(([scale, j]) => [-scale, j]))]]
        : curved.map(([scale, j]) => [scale, variableOf(j)]);
    return combine([[1, linear], ...all.map(([scale, j]): Term => [scale, affinePart(functions[j])]), ...lifts]);
  };
  const [linear, ordered] = [rowsOf(problem.G, problem.h0), rowsOf(problem.H)];
  const blocks = problem.constraints.map(({ cone, offset }): Block => {
    const together = perRow && cone.componentwise === true;
    const rows = linear.slice(offset, offset + cone.dimension);
    return { cone, rows: rows.map((row, i) => substitute(row, ordered[offset + i], together)) };
  });
  blocks.push({ cone: { type: 'zero' }, rows: rowsOf(problem.A, problem.b) });

  const { P, cost, objective } = liftObjective(problem, native, variableOf);
  return { n: n + epigraphs.length, P, cost, objective, blocks, epigraphs };
}

function liftObjective(problem: Problem, native: boolean, variableOf: (j: number) => Row) {
  const { variableCount: n, c, constant, functions, weights } = problem;
  const sign = problem.sense === 'maximize' ? -1 : 1;
  const P = new MatrixBuilder();
  const terms: Term[] = [[sign, { indices: Int32Array.from(c.keys()), values: c, constant }]];
  functions.forEach((f, j) => {
    const weight = sign * weights[j];
    if (weight === 0) return;
    const form = native && isCurved(f) ? f.quadratic : undefined;
    const hessian = form && f.hessianEntries?.();
    if (!form || !hessian) {
      terms.push([weight, affinePart(f)]);
      if (isCurved(f)) terms.push([weight, variableOf(j)]);
      return;
    }
    // P has no place for an offset, so the peer gets the squares multiplied out.
    terms.push([weight, { indices: f.support, values: form.a, constant: form.b }]);
    const values = new Float64Array(hessian.rows.length);
    hessian.values(new Float64Array(n), values);
    for (const [e, value] of values.entries())
      P.add(f.support[hessian.rows[e]], f.support[hessian.columns[e]], weight * value);
  });
  const cost = combine(terms);
  return { P: P.build(n, n), cost, objective: { sign, constant: sign * cost.constant } };
}

function once<T>(make: (j: number) => T): (j: number) => T {
  const made: T[] = [];
  return (j) => (made[j] ??= make(j));
}
