import { KernelModule } from '@cocp/core/internal';
import { canFuse } from '../fused.js';
import { fused, portable } from '../generated/sparse.js';
import type { DenseKernels } from '../kernels.js';
import type { SparseKernels } from './kernels.js';

export const sparseModule = new KernelModule<SparseKernels & Pick<DenseKernels, 'product'>>(() =>
  canFuse() ? fused() : portable(),
);
