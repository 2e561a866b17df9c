import type { StructureCache } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import { factorBytes, planFits, planIn, readHeader } from '@cocp/linalg/internal';
import { kernelsIn } from '../kernels.js';
import type { Structure } from './factors.js';

/** A solve may need a few patterns, such as one more to look for a feasible point. */
const CACHED_PATTERNS = 4;

/** A matrix is factored densely when the cube of its size is at most this many times its entries: up to size 50, if it is full. */
const DENSE_WORK = 100;

/** Looking for an order would then cost more than the zeros that it saves. */
const isSmallAndDense = ({ pattern: { size, indices } }: Structure) => size ** 3 <= DENSE_WORK * indices.length;

/** The cache's plan for this pattern, copied into the workspace. */
function recall(space: Workspace, { pattern }: Structure, cache: StructureCache): Int32Array | undefined {
  const { bottom } = space;
  for (const plan of (cache.analysis ?? []) as Int32Array[]) {
    if (plan[0] !== pattern.size || plan[1] !== pattern.indices.length) continue;
    const address = space.putIntegers(plan);
    if (planFits(space, address, pattern)) return space.integers(address, plan.length);
    space.bottom = bottom;
  }
  return undefined;
}

/**
 * The ordering and symbolic factorisation of a pattern, in the workspace. It is kept in the `cache`. One whose factor will not fit
 * is also kept for the next of the `attempts`.
 */
export function planOnce(
  space: Workspace,
  structure: Structure,
  cache: StructureCache | undefined,
  attempts: StructureCache,
): Int32Array {
  const again = recall(space, structure, attempts);
  if (again) return again;
  let plan = cache && recall(space, structure, cache);
  if (cache && plan) cache.hits = (cache.hits ?? 0) + 1;
  else {
    const dense = isSmallAndDense(structure);
    plan = planIn(space, structure.pattern, kernelsIn(space).chooseStages(structure.variables), dense);
    if (cache) cache.analysis = [plan.slice(), ...((cache.analysis ?? []) as Int32Array[])].slice(0, CACHED_PATTERNS);
  }
  if (space.free < 2 * factorBytes(readHeader(plan))) attempts.analysis = [plan.slice()];
  return plan;
}
