export { bindProblem } from '../../core/assembly/shared/problem';
export { completeForm, presolve } from './form/presolve';
export { addLower, bendDense, bindDense, evaluateDense, loadDense, weighDense } from './functions/dense-quadratics';
export { gatherSlopes, planJacobian, updateJacobian } from './functions/jacobian';
export { bindFunctions } from './functions/members';
export { bendSparse, evaluateSparse, loadSparse, weighSparse } from './functions/sparse-quadratics';
export { findResiduals, gapRow } from './residuals';
export { aimScalars, evenProducts, scaleScalars, stepToBoundary } from './scalar-rows';
export { addProduct, addTransposedProduct, dot, join, maxAbs, setScaled, setSum, split } from './shared';
export { loadFactored, placeFactored, planFactored, recoverFactored } from './system/factored-block';
export {
  addEntries,
  addMatrix,
  addUnknowns,
  beginLayout,
  bindValues,
  clearEntries,
  compress,
  fillDiagonal,
  scatter,
} from './system/layout';
export {
  loadLowRank,
  placeColumn,
  placeDiagonal,
  placeRows,
  planLowRank,
  recoverLowRank,
} from './system/low-rank-block';
export { fillArbitrary, shiftDiagonal, shiftEqualities } from './system/regularise';
export { addClique, fillSlice, findRuns, sliceOf } from './system/runs';
export { chooseStages } from './system/stages';
