// `@cocp/core/internal`: shared between cocp's own packages. It is outside the compatibility promise.

export { magnitudes, raiseRows } from './assess/terms.js';
export { forcedSizes, variableUnits } from './assess/units.js';
export type { Sketch } from './sketch.js';
export { hessianDiagonal, sketchOf } from './sketch.js';
export { hasObjective, nearestWithinBounds } from './terms.js';
