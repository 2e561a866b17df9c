import { isLarge, stepLengthIn } from '@cocp/newton/internal';
import type { Curvature } from './curvature.js';
import { type Iterate, moveAlong, type Point } from './iterate.js';

/** Steps to the boundary are sought only a little past the full step. */
const FURTHEST = 1.2;
const BACKTRACKING = 0.8;

/** Moves the iterate along a direction, as far as the cones allow. */
export class LineSearch {
  private readonly previous: Point;
  private readonly polyhedral: boolean;

  constructor(
    private readonly iterate: Iterate,
    private readonly curvature: Curvature | undefined,
  ) {
    this.polyhedral = iterate.form.groups.every(({ cone }) => cone.componentwise);
    this.previous = iterate.createPoint();
  }

  /** The step to the boundary, of all the cones or of those that are not large. */
  longest(direction: Point, withoutLarge = false): number {
    const { point, system } = this.iterate;
    let limit = FURTHEST;
    if (direction.tau < 0) limit = Math.min(limit, -point.tau / direction.tau);
    if (direction.kappa < 0) limit = Math.min(limit, -point.kappa / direction.kappa);
    const groups = withoutLarge ? system.cones.groups.filter((group) => !isLarge(group)) : system.cones.groups;
    return Number.isFinite(direction.tau) ? stepLengthIn(groups, direction.s, direction.z, limit) : 0;
  }

  /**
   * Steps, and evaluates the residuals. Returns false, with the iterate where it was, if the step would be below `shortest`, or if it
   * must leave the large cones `near` the central path and would not.
   */
  advance(direction: Point, longest: number, shortest: number, near = false): boolean {
    const { iterate, previous } = this;
    const { point } = iterate;
    const { vectors } = iterate;
    let length = Math.min(1, this.#fraction(longest) * longest);
    if (this.curvature) length = this.curvature.limit(direction, length);
    if (near && !(length >= shortest && this.#staysNear(direction, length))) return false;
    moveAlong(vectors, previous, point);
    for (; length >= shortest; length *= BACKTRACKING) {
      moveAlong(vectors, point, previous, length, direction);
      if (!iterate.scale()) continue;
      iterate.evaluate();
      if (Number.isFinite(iterate.primalResidual + iterate.dualResidual)) return true;
    }
    iterate.moveTo(previous);
    return false;
  }

  /** Takes back the last step. */
  retreat(): void {
    this.iterate.moveTo(this.previous);
  }

  #staysNear({ s, z }: Point, length: number): boolean {
    const large = this.iterate.system.cones.groups.filter(isLarge);
    return large.every(({ scaling, part }) => scaling.staysNear(part(s), part(z), length));
  }

  /** The share of the way to the boundary that a step goes. Curved cones, and short steps, keep further back. */
  #fraction(longest: number): number {
    const least = this.polyhedral ? 0.99 : 0.9;
    const most = this.polyhedral ? 0.999 : this.iterate.system.precise ? 0.95 : 0.99;
    return least + (most - least) * Math.min(1, longest);
  }
}
