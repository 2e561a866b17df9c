// `@cocp/core/internal`: shared between cocp's own packages. It is outside the compatibility promise.

export type { Sketch } from './assess/sketch.js';
export { hessianDiagonal, sketchOf } from './assess/sketch.js';
export { magnitudes, raiseRows } from './assess/terms.js';
export { forcedSizes, variableUnits } from './assess/units.js';
export { hasObjective, nearestWithinBounds } from './numeric/terms.js';
