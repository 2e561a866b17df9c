export { forgetGauges } from './assess/cone-error';
export { findShares } from './assess/conflict';
export { assessInfeasibility, leastFeasibleSize } from './assess/infeasibility';
export { dropLooseBounds } from './assess/loose-bounds';
export { assessUnboundedness } from './assess/ray';
export { assessSolution } from './assess/solution';
export { findUnits } from './assess/units';
export { bindProblem } from './shared/problem';
