import { type Atom, type Emitter, type Node, scaled, total } from '../graph/node.js';
import { need } from '../kit.js';
import { atMost, coordinates, equal, member } from '../relation.js';

export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

function boundAbove(emitter: Emitter, purpose: string, args: readonly Node[]) {
  const t = emitter.auxiliary(purpose);
  for (const u of args) emitter.require(atMost(u, t));
  return t;
}

const withNegatives = (args: readonly Node[]) => args.flatMap((u) => [u, scaled(u, -1)]);

export const MAX: Atom = {
  name: 'max',
  curvature: 'convex',
  needs: ['orthant'],
  value: largest,
  define: (emitter, args) => boundAbove(emitter, 'max', args),
};

export const MIN: Atom = {
  name: 'min',
  curvature: 'concave',
  needs: ['orthant'],
  value: (args) => -largest(args.map((u) => -u)),
  define(emitter, args) {
    const t = emitter.auxiliary('min');
    for (const u of args) emitter.require(atMost(t, u));
    return t;
  },
};

export const ABS: Atom = {
  name: 'abs',
  curvature: 'convex',
  needs: ['orthant'],
  value: ([u]) => Math.abs(u),
  define: (emitter, args) => boundAbove(emitter, 'abs', withNegatives(args)),
};

/** The p-norm, for 1 < p ≤ ∞. */
export function normAtom(p: number): Atom {
  const coneName = p === 2 ? 'soc' : p === 4 ? 'lp4' : undefined;
  return {
    name: 'norm',
    curvature: 'convex',
    needs: [coneName ?? (p === Infinity ? 'orthant' : 'powerCone')],
    value(args) {
      const top = largest(args.map(Math.abs));
      return top === 0 || p === Infinity ? top : top * args.reduce((s, u) => s + Math.abs(u / top) ** p, 0) ** (1 / p);
    },
    define(emitter, args) {
      if (p === Infinity) return boundAbove(emitter, 'norm', withNegatives(args));
      const t = emitter.auxiliary('norm');
      if (coneName)
        emitter.require(member((kit) => need(kit, coneName, 'norm')(args.length + 1), coordinates([t, ...args])));
      else requirePowerCones(emitter, p, t, args);
      return t;
    },
  };
}

/** ‖u‖ₚ ≤ t exactly when some r with Σr = t has |uᵢ| ≤ rᵢ^(1/p)·t^(1 − 1/p). */
function requirePowerCones(emitter: Emitter, p: number, t: Node, args: readonly Node[]): void {
  const cone = need(emitter.kit, 'powerCone', 'norm')(1 / p);
  const shares = args.map((u) => {
    const r = emitter.auxiliary('share');
    emitter.require(member(() => cone, coordinates([r, t, u])));
    return r;
  });
  emitter.require(equal(total(shares), t));
}
