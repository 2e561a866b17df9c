import { orthant } from '@cocp/cone-orthant';
import type { Problem } from '@cocp/core';
import { addProduct, copyOf, dot, integersOf, isUsed, zeros } from '@cocp/core/data';
import { equilibrate } from './equilibrate.js';
import { fixVariables } from './presolve.js';
import { arrangeRows, selectEqualities } from './rows.js';
import { select } from './select.js';
import type { StandardForm } from './types.js';

export type { ConeGroup, StandardForm } from './types.js';

/** `sizes` are the variables' sizes as far as they are known, from which the scaling starts. */
export function standardForm(problem: Problem, sizes?: Float64Array): StandardForm {
  const { H, weights } = problem;
  const used = [...weights.keys()].filter((j) => isUsed(problem, j));
  const functions = used.map((j) => problem.functions[j]);
  const { variables, columns, fixed } = fixVariables(problem, functions);
  const [b, h0] = [copyOf(problem.b), copyOf(problem.h0)];
  if (variables.length < problem.variableCount) {
    addProduct(problem.A, fixed, b, -1);
    addProduct(problem.G, fixed, h0, -1);
  }
  const equalities = selectEqualities(problem, variables, b);
  const { rows, groups, scalars } = arrangeRows(problem, variables, h0);
  const { lower, upper } = problem;
  const form = {
    problem,
    n: variables.length,
    c: gather(variables, (j) => problem.c[j]),
    weights: gather(used, (j) => weights[j]),
    A: select(problem.A, equalities, variables, (code) => ({ column: columns[code], value: 1 })),
    b: gather(equalities, (i) => (i >= 0 ? b[i] : lower[~i])),
    h0: gather(rows, (i) => (i >= 0 ? h0[i] : ~i & 1 ? upper[~i >> 1] : -lower[~i >> 1])),
    G: select(problem.G, rows, variables, (code) => ({ column: columns[code >> 1], value: code & 1 ? 1 : -1 })),
    H: select(H, rows, integersOf(used)),
    groups: scalars > 0 ? [{ cone: orthant(scalars), copies: 1, offset: 0 }, ...groups] : groups,
    functions,
    origin: {
      variables,
      columns,
      fixed,
      equalities,
      rows,
      functions: used,
      constant: problem.constant + dot(problem.c, fixed),
    },
  };
  return Object.assign(form, { scales: equilibrate(form, problem.sense === 'minimize' ? 1 : -1, sizes) });
}

function gather(sources: ArrayLike<number>, value: (source: number) => number): Float64Array {
  const out = zeros(sources.length);
  for (let i = 0; i < out.length; i++) out[i] = value(sources[i]);
  return out;
}
