import type { ControlInput } from '../engines/cocp-control.js';
import { type Design, type Planted, plant } from './plant.js';
import { seeded, times } from './random.js';

/** Problems that are solved in turn. They differ only in c, b and h0. */
export interface Series {
  readonly steps: readonly Planted[];
  /** When given, cocp gets this to write a model from, in place of the problems. */
  readonly control?: ControlInput;
}

/** Moves each entry of the solution, its slacks and its multipliers by up to 10%. The cones must be orthants. */
export function variations(design: Design, count: number, seed = 2): Series {
  const random = seeded(seed);
  const vary = (values: ArrayLike<number>) => Float64Array.from(values, (value) => value * random.between(0.9, 1.1));
  const { x, faces, equalities, lower } = design;
  const steps = times(count, () =>
    plant({
      ...design,
      x: vary(x),
      faces: faces.map(({ cone, slack, multiplier }) => ({ cone, slack: vary(slack), multiplier: vary(multiplier) })),
      equalities: equalities && { ...equalities, y: vary(equalities.y) },
      lower: lower && { ...lower, multipliers: vary(lower.multipliers) },
    }),
  );
  return { steps };
}
