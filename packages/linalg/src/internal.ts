// `@cocp/linalg/internal`: shared between cocp's own packages. It is outside the compatibility promise.

export { planFits, planIn } from './sparse/analyse.js';
export { bindFactor } from './sparse/bind.js';
export type { SparseKernels } from './sparse/kernels.js';
export { sparseModule } from './sparse/module.js';
export { factorBytes, readHeader } from './sparse/plan.js';
