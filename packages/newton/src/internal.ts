// `@cocp/newton/internal`: shared between cocp's own solvers. It is outside the compatibility promise.

export { isLarge, stepLengthIn } from './cones/cones.js';
export { hasLowRankInverse } from './cones/low-rank-secant.js';
export { ScalarScaling } from './cones/scalar-scaling.js';
export type { Candidate } from './form/candidates.js';
export { bestCandidate, better } from './form/candidates.js';
export { reduceMultipliers } from './form/restore.js';
export { ANY_FUNCTIONS, QUADRATICS, type Scope } from './functions/scope.js';
export { runQuadraticPrimal } from './primal/steps.js';
export { withoutMultipliers } from './recovery/findings.js';
export type { Ledger } from './recovery/ledger.js';
export { recentre } from './recovery/recentre.js';
export { withRecovery } from './recovery/recovery.js';
export { SHORT_STEP } from './recovery/remedies.js';
export type { Method } from './recovery/runs.js';
export { asRightSide } from './system/block.js';
export type { LoadedForm } from './system/loaded-form.js';
export { factorInPieces, loadedOf } from './system/newton-system.js';
export { type Pieces, withPauses } from './system/pieces.js';
export { Regulator } from './system/regulator.js';
export type { Vectors } from './vectors.js';
