export { product } from '../gemm';
export { sparseBindExtended, sparseFactorExtended } from './extended';
export { sparseBegin, sparseContinue, sparseFactor } from './factor';
export { sparseOutline } from './outline';
export { sparseMatches } from './plan';
export { sparseMultiply, sparseRefine, sparseRefinements } from './refine';
export { sparseSolve } from './solve';
export { sparseStructure } from './structure';
export { sparseBind } from './workspace';
