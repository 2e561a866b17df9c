import type { Cone } from './cone.js';
import type { ConvexFunction } from './function.js';

/** Builds a cone or function from its object in a cocp/1 file. */
export interface Decoder<T> {
  /** The fields it accepts besides `type`. The reader rejects any other. */
  readonly fields: readonly string[];
  /** Throws on bad input. The reader puts the object's own path before the `path` of an InvalidInputError. */
  decode(fields: Readonly<Record<string, unknown>>, context: { readonly variableCount: number }): T;
}

/** What a plugin package exports as `plugin`: its decoders, by `type`. */
export interface Plugin {
  readonly cones?: Readonly<Record<string, Decoder<Cone>>>;
  readonly functions?: Readonly<Record<string, Decoder<ConvexFunction>>>;
  /** Instances for `cocp audit` to examine. */
  examples?(): readonly (Cone | ConvexFunction)[];
}
