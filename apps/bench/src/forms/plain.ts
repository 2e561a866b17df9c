import { MatrixBuilder } from '@cocp/core/data';
import type { ConvexFunction, Problem, SparseMatrix } from 'cocp';

/** A cone or a function, as its constructor's input. */
export interface Described {
  readonly type: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** A problem as data alone, so that a fresh process can be timed on building and validating it. */
export type PlainProblem = Omit<Problem, 'functions' | 'constraints'> & {
  readonly functions: readonly Described[];
  readonly cones: readonly Described[];
};

/** Renumbers a lower triangle from positions in the support to variables. */
function onVariables(Q: SparseMatrix, support: Int32Array, n: number): SparseMatrix {
  const whole = new MatrixBuilder(Q.values.length);
  for (let j = 0; j < Q.columns; j++) {
    for (let p = Q.starts[j]; p < Q.starts[j + 1]; p++) whole.add(support[Q.indices[p]], support[j], Q.values[p]);
  }
  return whole.build(n, n);
}

/** Dense factors go as rows and a large Q as compressed columns, where a file would list their entries. */
function fieldsOf(f: ConvexFunction, n: number): Described['fields'] {
  const form = f.type === 'quadratic' ? f.quadratic : undefined;
  if (form?.squares && form.squares.values.length === n * form.squares.columns) {
    const { columns, values } = form.squares;
    const factor = Array.from({ length: columns }, (_, r) => values.slice(r * n, (r + 1) * n));
    return { factor, ...(form.unexpanded ?? { a: form.a, b: form.b }) };
  }
  const large = form?.Q && form.Q.values.length >= n / 8 && { Q: onVariables(form.Q, f.support, n) };
  return { ...f.parameters?.(), ...large };
}

export function plainProblem(problem: Problem): PlainProblem {
  const { variableCount, sense, c, constant, weights, A, b, lower, upper, h0, G, H } = problem;
  const functions = problem.functions.map((f) => ({ type: f.type, fields: fieldsOf(f, variableCount) }));
  const cones = problem.constraints.map(({ cone }) => ({ type: cone.type, fields: { ...cone.parameters } }));
  return { variableCount, sense, c, constant, weights, A, b, lower, upper, h0, G, H, functions, cones };
}
