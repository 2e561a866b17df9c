/** A module whose one function is `f64x2.relaxed_madd` of its argument. */
const PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 6, 1, 96, 1, 123, 1, 123, 3, 2, 1, 0, 10, 13, 1, 11, 0, 32, 0, 32, 0, 32, 0, 253, 135,
  2, 11,
];

/** Whether the runtime has relaxed SIMD, and so fused multiply-add. */
export const canFuse = (): boolean => WebAssembly.validate(Uint8Array.from(PROBE));
