import type { Read } from '../graph/coefficient.js';
import { type Atom, atomNode, constant, difference, type Emitter, type Flat, type Node, total } from '../graph/node.js';
import { type ModelKit, need } from '../kit.js';
import { atMost } from '../relation.js';
import { largest } from './norms.js';

/** The node itself if it is affine, and otherwise a variable that bounds it from above. */
function affineAbove(emitter: Emitter, node: Node): Node {
  if (!node.curved) return node;
  const bound = emitter.auxiliary('exponent');
  emitter.require(atMost(node, bound));
  return bound;
}

const exponential =
  (kit: ModelKit, { variables, constant }: Flat) =>
  (read: Read) => {
    const entries = Array.from(variables, ([j, slope]) => [j, read(slope)]);
    return need(kit, 'expAffine', 'exp')({ a: { entries }, b: read(constant) });
  };

export const EXP: Atom = {
  name: 'exp',
  curvature: 'convex',
  needs: ['expAffine'],
  value: ([u]) => Math.exp(u),
  slopes: ([u]) => [Math.exp(u)],
  define(emitter, [u]) {
    const exponent = emitter.affine(affineAbove(emitter, u));
    return emitter.native(exponential(emitter.kit, exponent), 1, exponent);
  },
};

function logSumExp(args: readonly number[]): number {
  const top = largest(args);
  return top + Math.log(args.reduce((sum, u) => sum + Math.exp(u - top), 0));
}

export const LOG_SUM_EXP: Atom = {
  name: 'logSumExp',
  curvature: 'convex',
  needs: ['expAffine', 'orthant'],
  value: logSumExp,
  slopes(args) {
    const value = logSumExp(args);
    return args.map((u) => Math.exp(u - value));
  },
  // log Σ e^u ≤ t exactly when Σ e^(u − t) ≤ 1.
  define(emitter, args) {
    const t = emitter.auxiliary('logSumExp');
    emitter.require(atMost(total(args.map((u) => atomNode(EXP, [difference(u, t)]))), constant(1)));
    return t;
  },
};

export const LOG: Atom = {
  name: 'log',
  curvature: 'concave',
  needs: ['expAffine', 'orthant'],
  value: ([u]) => Math.log(u),
  define(emitter, [u]) {
    const t = emitter.auxiliary('log');
    emitter.require(atMost(atomNode(EXP, [t]), u));
    return t;
  },
};
