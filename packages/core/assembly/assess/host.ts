// The plugins' oracles, as src/assess/assessor.ts offers them. They share one signature: see shared/host.ts.
import { Doubles } from '../shared/arrays';

/** Fills a `Tangents` at x, or else at each function's own part of `points`. */
export declare function evaluate(x: Doubles, points: Doubles, tangents: usize): f64;

/** Writes each function's slope far along the ray. Returns the largest share by which one must change not to outgrow its slope. */
export declare function recede(ray: Doubles, growth: Doubles, _: i32): f64;

// Side 2·kind is the cone of that kind, and the next is its dual.

/** Writes a direction into the side, and names the array that `isInterior` tests. */
export declare function openSide(side: i32, centre: Doubles, trial: Doubles): f64;

/** Returns 1 or 0. */
export declare function isInterior(side: i32, _a: i32, _b: i32): f64;
