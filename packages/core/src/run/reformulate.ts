import type { Problem } from '../contracts/problem.js';
import type { ReformulatingCone, Reformulation } from '../contracts/reformulation.js';

/** The first reformulation that one of the problem's cones offers. */
export function reformulationOf(problem: Problem, sparingly = false): Reformulation | undefined {
  const asked: unknown[] = [undefined];
  for (const constraint of problem.constraints) {
    const cone = constraint.cone as ReformulatingCone;
    const offer =
      !asked.includes(cone.reformulate) && asked.push(cone.reformulate) && cone.reformulate(problem, sparingly);
    if (offer) return offer;
  }
  return undefined;
}
