import type { Read } from '../graph/coefficient.js';
import { type Atom, atomNode, type Emitter, type Flat, type Node } from '../graph/node.js';
import { type ModelKit, need } from '../kit.js';
import { atMost, equal } from '../relation.js';

/** Entries (i, j, value) of a symmetric matrix, with i ≥ j. */
export type Triangle = readonly (readonly [number, number, number])[];

type Factory = NonNullable<ModelKit['quadratic']>;

const offsetSupport = new WeakMap<Factory, boolean>();

/** A kit's `quadratic` may be older than offsets, or a wrapper that leaves them out. */
function takesOffset(quadratic: Factory): boolean {
  let works = offsetSupport.get(quadratic);
  if (works !== undefined) return works;
  try {
    works = quadratic({ factor: { entries: [[0, 0, 1]] }, offset: [2] }).value(new Float64Array(1)) === 2;
  } catch {
    works = false;
  }
  offsetSupport.set(quadratic, works);
  return works;
}

/** A new variable that equals the argument. */
function standIn(emitter: Emitter, node: Node): Flat {
  const u = emitter.auxiliary('argument');
  emitter.require(equal(u, node));
  return emitter.affine(u);
}

const halfSumSquares = (quadratic: Factory, rows: readonly Flat[]) => (read: Read) => {
  const entries: number[][] = [];
  const offset = rows.map(({ variables, constant }, i) => {
    for (const [j, slope] of variables) entries.push([i, j, read(slope)]);
    return read(constant);
  });
  const factor = { entries };
  return quadratic(offset.some((value) => value !== 0) ? { factor, offset } : { factor });
};

/** ‖Fx + g‖² = 2·½‖Fx + g‖². Multiplied out, it would lose its digits to a large g. */
export const SUM_SQUARES: Atom = {
  name: 'sumSquares',
  curvature: 'convex',
  needs: ['quadratic'],
  value: (args) => args.reduce((sum, u) => sum + u * u, 0),
  define(emitter, args) {
    const quadratic = need(emitter.kit, 'quadratic', this.name);
    const rows = args.map((node) => {
      const flat = emitter.affine(node);
      return flat.constant === 0 || takesOffset(quadratic) ? flat : standIn(emitter, node);
    });
    return emitter.native(halfSumSquares(quadratic, rows), 2);
  },
};

export const SQUARE: Atom = { ...SUM_SQUARES, name: 'square' };

export const SQRT: Atom = {
  name: 'sqrt',
  curvature: 'concave',
  needs: ['quadratic', 'orthant'],
  // A solution may miss u ≥ 0 by the solver's tolerance.
  value: ([u]) => (u < 0 && u > -1e-6 ? 0 : Math.sqrt(u)),
  define(emitter, [u]) {
    const t = emitter.auxiliary('sqrt');
    emitter.require(atMost(atomNode(SQUARE, [t]), u));
    return t;
  },
};

/**
 * An argument as a multiple of at most one variable. Substituting more would make Q denser, and a constant would have to be
 * multiplied out. One with parameters is always replaced, so that the problem's pattern does not depend on their values.
 */
function asMultiple(emitter: Emitter, node: Node): Flat {
  const flat = emitter.affine(node);
  return flat.variables.size <= 1 && flat.constant === 0 && !node.parametric ? flat : standIn(emitter, node);
}

/** uᵀQu. */
export function quadraticFormAtom(Q: Triangle): Atom {
  return {
    name: 'quadraticForm',
    curvature: 'convex',
    needs: ['quadratic'],
    value: (u) => Q.reduce((sum, [i, j, value]) => sum + (i === j ? 1 : 2) * value * u[i] * u[j], 0),
    define(emitter, args) {
      const flats = args.map((node) => asMultiple(emitter, node));
      const quadratic = need(emitter.kit, 'quadratic', 'quadraticForm');
      return emitter.native((read) => {
        const entries: number[][] = [];
        for (const [i, j, value] of Q) {
          const [u, v] = [flats[i], flats[j]];
          // This entry adds weight·uv to ½ uᵀQu.
          const weight = i === j ? value / 2 : value;
          for (const [k, slope] of u.variables) {
            for (const [l, other] of v.variables)
              entries.push([k, l, (k === l ? 2 : 1) * weight * read(slope) * read(other)]);
          }
        }
        return quadratic({ Q: { entries } });
      }, 2);
    },
  };
}
