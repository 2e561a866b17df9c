// The plugins' oracles, as src/assess/assessor.ts offers them.
import { Doubles } from '../shared/arrays';

/** Fills a `Tangents` at x, or else at each function's own part of `points`. */
export declare function evaluate(x: Doubles, points: Doubles, tangents: usize): void;

/** Writes each function's slope far along the ray. Returns the largest share by which one must change not to outgrow its slope. */
export declare function recede(ray: Doubles, growth: Doubles): f64;

// Side 2·kind is the cone of that kind, and the next is its dual.

/** Writes a direction into the side, and names the array that `isInterior` tests. */
export declare function openSide(side: i32, centre: Doubles, trial: Doubles): void;

export declare function isInterior(side: i32): bool;
