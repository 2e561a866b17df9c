import type { ConvexFunction } from '@cocp/core';
import type { Read } from '../graph/coefficient.js';
import type { Curvature } from '../graph/convexity.js';
import type { Flat } from '../graph/flatten.js';
import type { Leaf, Node } from '../graph/node.js';
import type { ModelKit } from '../kit.js';
import type { Requirement } from '../relation.js';

/** What stands for an atom in the problem: an auxiliary variable that bounds it, or a multiple of a native function. */
export type Column = Leaf | { readonly kind: 'function'; readonly index: number; readonly scale: number };

/** The compiler, as an atom sees it. */
export interface Emitter {
  readonly kit: ModelKit;
  auxiliary(purpose: string): Leaf;
  require(requirement: Requirement): void;
  /** The coefficients of a node that is not curved. */
  affine(node: Node): Flat;
  /** Adds scale · f, where `build` makes f, and may be called again for new parameters. An exponential also gives its `exponent`. */
  native(build: (read: Read) => ConvexFunction, scale: number, exponent?: Flat): Column;
}

/** A nonlinear operation. */
export interface Atom {
  readonly name: string;
  readonly curvature: Curvature;
  /** The members of the kit that `define` uses. */
  readonly needs: readonly (keyof ModelKit)[];
  value(args: readonly number[]): number;
  slopes?(args: readonly number[]): number[];
  define(emitter: Emitter, args: readonly Node[]): Column;
}
