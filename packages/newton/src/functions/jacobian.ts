import type { SparseMatrix } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import { sparseModule } from '@cocp/linalg/internal';
import { kernelsIn } from '../kernels.js';

/** J = G + H·gradientsᵀ, on a fixed pattern. */
export interface Jacobian {
  readonly J: SparseMatrix;
  /** Recomputes J from the gradients' current values. */
  update(): void;
}

/** G and H are the workspace's own, and so are the functions. See assembly/functions/jacobian.ts. */
export function createJacobian(space: Workspace, G: SparseMatrix, H: SparseMatrix): Jacobian {
  if (H.values.length === 0) return { J: G, update() {} };
  const kernels = kernelsIn(space);
  const plan = kernels.planJacobian(space.addressOf(G), space.addressOf(H));
  const [J, m, n, weights, slopes, out] = space.integers(plan, 6);
  const update = () => {
    if (m > 0) {
      kernels.gatherSlopes(plan);
      space.kernels(sparseModule).product(false, false, true, m, n, H.columns, 1, weights, m, 0, slopes, n, 0, out, m);
    }
    kernels.updateJacobian(plan);
  };
  return { J: space.matrixAt(J), update };
}
