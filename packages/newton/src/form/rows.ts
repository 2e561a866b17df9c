import type { Cone, Problem } from '@cocp/core';
import { Membership, maxAbs } from '@cocp/core/data';
import { type Address, coneTableOf, type Workspace } from '@cocp/core/internal';

/** A cone without variables is dropped when it holds to within this share of its constants. */
const ROUNDING = 1e-12;

/**
 * Splits the cones that fall apart, and drops those that have no variables and hold. `rows` is what the kernel `presolve` returned.
 * Returns each group's cone, from group 1 on.
 */
export function groupCones(space: Workspace, problem: Problem, rows: Address): readonly Cone[] {
  const field = rows >>> 2;
  const { i32 } = space;
  if (i32[field + 5] === 0) return coneTableOf(problem).cones;
  const cones = coneTableOf(problem).cones.slice();
  const { length } = problem.h0;
  const [live, order, groups] = [0, 2, 3].map((k) => space.integers(i32[field + k], length));
  const h0 = space.doubles(i32[field + 1], length);
  const known = new Map<Cone | string, number>();
  cones.forEach((cone, g) => void known.set(cone.key ?? cone, g));
  const groupOf = (cone: Cone) => {
    if (cone.componentwise) return 0;
    const g = known.get(cone.key ?? cone) ?? cones.push(cone) - 1;
    known.set(cone.key ?? cone, g);
    return g;
  };
  const membership = new Membership();
  const holds = (cone: Cone, own: Int32Array) => {
    if (cone.componentwise || own.some((i) => live[i])) return false;
    const point = Float64Array.from(own, (i) => h0[i]);
    return membership.containsShifted(cone, point, ROUNDING * maxAbs(point));
  };

  for (const index of space.integers(i32[field + 4], i32[field + 5])) {
    const { cone, offset } = problem.constraints[index];
    const end = offset + cone.dimension;
    const used = new Uint8Array(cone.dimension);
    for (let i = offset; i < end; i++) used[i - offset] = live[i] | Number(h0[i] !== 0);
    groups.fill(-1, offset, end);
    let next = offset;
    for (const part of cone.decompose?.(used) ?? [{ cone, coordinates: undefined }]) {
      const own = order.subarray(next, next + part.cone.dimension);
      for (let k = 0; part.coordinates && k < own.length; k++) own[k] = offset + part.coordinates[k];
      if (!holds(part.cone, own)) groups.fill(groupOf(part.cone), next, next + own.length);
      next += own.length;
    }
  }
  return cones;
}
