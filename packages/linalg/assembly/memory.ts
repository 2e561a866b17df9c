// Matrices are column-major doubles, passed as a byte address and a leading dimension counted in entries.

/** The address of entry i of a vector. Unsigned arithmetic keeps addresses past 2 GB right. */
export function at(x: usize, i: i32): usize {
  return x + ((<usize>i) << 3);
}

/** The address of entry (i, j). */
export function entry(a: usize, lda: i32, i: i32, j: i32): usize {
  return at(a, i + j * lda);
}

/** a·b + c in each lane. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  // With its operands in the same order, the two builds differ little, and a download holds only the differences.
  return f64x2.add(f64x2.mul(a, b), c);
}

export function laneSum(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

// A workspace's first megabyte is the kernels' own. From 64 kB on it holds the packed operands of a product.
export const BLOCK_ROWS = 96;
export const BLOCK_DEPTH = 256;
export const BLOCK_COLUMNS = 384;
/** One tile of the result, where it sticks out. */
export const EDGE: usize = 1024;
export const PACKED_A: usize = 65536;
export const PACKED_B: usize = PACKED_A + BLOCK_ROWS * BLOCK_DEPTH * 8;
