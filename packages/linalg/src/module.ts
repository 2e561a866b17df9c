import { fromHex, KernelModule } from '@cocp/core/internal';
import { fusedEdits, portable } from './generated/binary.js';
import type { DenseKernels } from './kernels.js';
import type { SparseKernels } from './sparse/kernels.js';

/** A module whose one function is `f64x2.relaxed_madd` of its argument. It is valid where relaxed SIMD is on. */
const PROBE = '0061736d0100000001060160017b017b030201000a0d010b00200020002000fd87020b';

/** The binary with fused multiply-add is stored as its differences from the portable one. */
export function kernelBinary(fused: boolean): Uint8Array<ArrayBuffer> {
  if (!fused) return fromHex(portable);
  const pieces = fusedEdits().map(([fresh, start, end]) => fresh + portable.slice(2 * start, 2 * end));
  return fromHex(pieces.join(''));
}

/** With fused multiply-add where the runtime has it. */
export const linalgModule = new KernelModule<DenseKernels & SparseKernels>(() =>
  kernelBinary(WebAssembly.validate(fromHex(PROBE))),
);
