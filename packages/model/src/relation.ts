import type { Cone } from '@cocp/core';
import { Membership, maxAbs } from '@cocp/core/data';
import { findOffender, notConvex } from './graph/convexity.js';
import { describe } from './graph/describe.js';
import { evaluatorOf } from './graph/evaluate.js';
import { flatten } from './graph/flatten.js';
import {
  type AtomNode,
  commonScope,
  difference,
  type Node,
  type Piece,
  type Requirement,
  type Scope,
  type Valuation,
} from './graph/node.js';
import type { ModelKit } from './kit.js';

/** What `atMost`, `atLeast`, `equals` and `inCone` give. It takes effect once passed to `constrain`. `Dual` is its dual's shape. */
export class Relation<Dual = number> {
  declare protected readonly dualShape: Dual;
  /** @internal */
  readonly requirement: Requirement;

  /** @internal */
  constructor(requirement: Requirement) {
    this.requirement = requirement;
  }
}

/** How far outside the cone a weight may lie, relative to its size, and still count as rounding. */
const ROUNDING = 1e-10;

function scalar(kind: 'equality' | 'inequality', slack: Node, direction: 1 | -1): Requirement {
  return { kind, slack, direction, scope: slack.scope, fragile: slack.fragile };
}

export const atMost = (left: Node, right: Node) => scalar('inequality', difference(right, left), -1);
export const atLeast = (left: Node, right: Node) => scalar('inequality', difference(left, right), 1);
export const equal = (left: Node, right: Node) => scalar('equality', difference(left, right), 1);

export function member(cone: (kit: ModelKit) => Cone, slack: readonly Piece[], direction: 1 | -1 = 1): Requirement {
  const scope = slack.reduce<Scope | undefined>((found, { node }) => commonScope(found, node.scope), undefined);
  return { kind: 'cone', cone, slack, direction, scope, fragile: slack.some(({ node }) => node.fragile) };
}

export const coordinates = (nodes: readonly Node[]): Piece[] =>
  nodes.map((node, i) => ({ node, indices: [i], values: [1] }));

/** Throws unless the requirement describes a convex set. */
export function checkConvex(requirement: Requirement, place: string, evaluator?: Valuation): void {
  const { scope } = requirement;
  if (requirement.kind === 'cone') {
    const curved = requirement.slack.filter(({ node }) => node.curved);
    if (scope && curved.length > 0)
      checkWeights(requirement.cone(scope.kit), curved, place, evaluator ?? scope.evaluator);
    return;
  }
  const { kind, slack } = requirement;
  if (!slack.curved) return;
  const values = evaluator ?? evaluatorOf(slack);
  const offender =
    findOffender(slack, 'concave', values) ?? (kind === 'equality' && findOffender(slack, 'convex', values));
  if (!offender) return;
  const { curvature } = offender.atom;
  const term = `${describe(offender)} is ${curvature}`;
  if (kind === 'equality') throw notConvex(place, `both sides of an equality must be affine, but ${term}`);
  const [allowed, found] = curvature === 'convex' ? ['above', 'below'] : ['below', 'above'];
  throw notConvex(place, `${term}, so it may only be bounded from ${allowed}, and this bounds it from ${found}`);
}

/** The slack is h0 − Σ f_j h_j, where f_j is a convex atom or a negated concave one. Each h_j must lie in the cone. */
function checkWeights(cone: Cone, pieces: readonly Piece[], place: string, evaluator: Valuation): void {
  const uses = new Map<AtomNode, [Piece, number][]>();
  for (const piece of pieces) {
    for (const [term, weight] of flatten(piece.node, evaluator).atoms) {
      if (!uses.get(term)?.push([piece, weight])) uses.set(term, [[piece, weight]]);
    }
  }
  const membership = new Membership();
  for (const [term, list] of uses) {
    const { curvature } = term.atom;
    const h = new Float64Array(cone.dimension);
    for (const [{ indices, values }, weight] of list) {
      for (let p = 0; p < indices.length; p++) h[indices[p]] += (curvature === 'convex' ? -weight : weight) * values[p];
    }
    if (membership.containsShifted(cone, h, ROUNDING * maxAbs(h))) continue;
    const weight = cone.side ? 'a positive semidefinite matrix' : `a member of the ${cone.type} cone`;
    const how = cone.side
      ? `on the ${curvature === 'convex' ? 'smaller' : 'larger'} side`
      : curvature === 'convex'
        ? 'subtracted'
        : 'added';
    throw notConvex(place, `${describe(term)} is ${curvature}, so it must multiply ${weight} and be ${how}`);
  }
}
