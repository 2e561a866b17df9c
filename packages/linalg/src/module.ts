import { KernelModule } from '@cocp/core/internal';
import { canFuse } from './fused.js';
import { fused, portable } from './generated/binary.js';
import type { DenseKernels } from './kernels.js';

/** Apart from the sparse kernels, so that a program with no matrix cone need not carry these. */
export const denseModule = /* @__PURE__ */ new KernelModule<DenseKernels>(() => (canFuse() ? fused() : portable()));
