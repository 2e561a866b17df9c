import type { Address, Workspace } from '@cocp/core/internal';
import { sparseModule } from './module.js';
import { extendedScratch, factorScratch, type Header } from './plan.js';

/** Makes room for the factor of a plan in a workspace, which can hold one. The arrays that it returns are the caller's to write. */
export function bindFactor(space: Workspace, plan: Address, header: Header, extended = false) {
  const { size, entries } = header;
  const shared = space.allocate(8 * (entries + 2 * size));
  space.kernels(sparseModule).sparseBind(plan, shared, space.allocate(8 * factorScratch(header)));
  if (extended) space.kernels(sparseModule).sparseBindExtended(space.allocate(8 * extendedScratch(header)));
  return {
    values: space.doubles(shared, entries).fill(0),
    shift: space.doubles(shared + 8 * entries, size).fill(0),
    signs: space.doubles(shared + 8 * (entries + size), size),
  };
}
