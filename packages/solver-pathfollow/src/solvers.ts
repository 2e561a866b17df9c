import type { Solver } from '@cocp/core';
import { InvalidInputError } from '@cocp/core';
import { describeValue, isUsed } from '@cocp/core/data';
import { ANY_FUNCTIONS, QUADRATICS } from '@cocp/newton/internal';
import { primalSteps } from './primal/index.js';
import { fromTameOrigin } from './primal-dual/native/origin.js';
import { NativeSafeguards } from './primal-dual/native/safeguards.js';
import { nativeForm } from './primal-dual/native/scaling.js';
import { primalDualSteps, type SafeguardedScope } from './primal-dual/steps.js';

/** Theorem 2.1's scope: quadratic functions. */
export function quadraticSolver(method: unknown = 'primal-dual'): Solver {
  if (method !== 'primal-dual' && method !== 'primal') {
    throw new InvalidInputError('method', `expected "primal-dual" or "primal", found ${describeValue(method)}`);
  }
  return {
    name: 'pathfollow',
    requirements: { everyCone: ['3.1', '3.2'], curved: ['3.3'], quadraticOnly: true },
    iterationLimit: method === 'primal' ? 2000 : 500,
    steps: method === 'primal' ? primalSteps : (problem, context) => primalDualSteps(QUADRATICS, problem, context),
  };
}

const CAVEAT = 'No iteration bound applies, since a function that is not quadratic was taken as it is.';

/** The primal–dual method on any smooth convex function. */
export function nativeSolver(): Solver {
  const solver = quadraticSolver();
  const scope: SafeguardedScope = {
    ...ANY_FUNCTIONS,
    formOf: nativeForm,
    safeguardsFor: (iterate, context) =>
      iterate.form.functions.every((f) => f.quadratic) ? undefined : new NativeSafeguards(iterate, context),
  };
  return {
    ...solver,
    requirements: { ...solver.requirements, quadraticOnly: false },
    caveat: (problem) => (problem.functions.some((f, j) => !f.quadratic && isUsed(problem, j)) ? CAVEAT : undefined),
    steps: (problem, context) => fromTameOrigin((...run) => primalDualSteps(scope, ...run), problem, context),
  };
}
