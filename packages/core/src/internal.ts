// `@cocp/core/internal`: shared between cocp's own packages. It is outside the compatibility promise.

export { boundsThatMatter } from './assess/assess.js';
export { violationsOf } from './conditions/conditions.js';
export { ConjugateNewton } from './numeric/conjugate-newton.js';
export { valueAt } from './numeric/domain.js';
export { hasRankOne, hessianColumn, hessianDiagonal } from './numeric/hessian.js';
export { raiseRows } from './numeric/sparse.js';
export { hasObjective, nearestWithinBounds } from './numeric/terms.js';
export { solveChecked, solveCheckedAsync } from './run/drive.js';
export { reformulationOf } from './run/reformulate.js';
export { coneTableOf, loadProblem, type ProblemKernels, sizeOf } from './wasm/load-problem.js';
export { KernelModule, unpack } from './wasm/module.js';
export { type Address, capacityError, Workspace } from './wasm/workspace.js';
