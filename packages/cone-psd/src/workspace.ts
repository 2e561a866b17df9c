import { triangleIndex } from '@cocp/core/data';
import type { DenseKernels } from '@cocp/linalg';
import { Arena } from '@cocp/linalg';

/** An arena of n × n matrices, and the passage between them and the cone's coordinates. */
export class Workspace {
  readonly arena: Arena;
  readonly kernels: DenseKernels;
  readonly dimension: number;
  /** What `unpack` reads and `pack` has written. */
  readonly packed: Float64Array;
  /** One compressed column, for a kernel to read. */
  readonly column: { readonly starts: Int32Array; readonly indices: Int32Array; readonly values: Float64Array };

  /** Makes room for `matrices` matrices and `extra` more numbers. */
  constructor(
    readonly n: number,
    matrices: number,
    extra = 0,
  ) {
    this.dimension = triangleIndex(n, 0);
    this.arena = Arena.acquire(8 * (matrices * (n * n + 1) + this.dimension + 2 * n + 2 + extra));
    this.kernels = this.arena.kernels<DenseKernels>();
    this.packed = this.arena.float64(this.dimension);
    this.column = { starts: this.arena.int32(2), indices: this.arena.int32(n), values: this.arena.float64(n) };
  }

  matrix(): Float64Array {
    return this.arena.float64(this.n * this.n);
  }

  unpack(A: Float64Array): Float64Array {
    this.kernels.unpack(this.n, Math.SQRT1_2, this.packed.byteOffset, A.byteOffset);
    return A;
  }

  /** Writes the matrix with coordinates u to A. */
  load(u: Float64Array, A = this.matrix()): Float64Array {
    this.packed.set(u);
    return this.unpack(A);
  }

  /** The coordinates of (A + Aᵀ)/2, until the next `load`. */
  pack(A: Float64Array): Float64Array {
    this.kernels.packSum(this.n, Math.SQRT1_2, A.byteOffset, this.packed.byteOffset);
    return this.packed;
  }

  /** Overwrites A with its Cholesky factor, or returns false. */
  factor(A: Float64Array): boolean {
    return this.kernels.cholesky(this.n, A.byteOffset, this.n) !== 0;
  }

  /** Overwrites the factor L with (LLᵀ)⁻¹. */
  invert(L: Float64Array): Float64Array {
    this.kernels.invertCholesky(this.n, L.byteOffset, this.n);
    return L;
  }

  /** C = A Bᵀ. */
  multiply(A: Float64Array, B: Float64Array, C: Float64Array): Float64Array {
    const { n } = this;
    this.kernels.product(false, false, true, n, n, n, 1, A.byteOffset, n, 0, B.byteOffset, n, 0, C.byteOffset, n);
    return C;
  }

  /** A = L⁻¹ A L⁻ᵀ, or L⁻ᵀ A L⁻¹ when `transposed`. */
  divide(L: Float64Array, A: Float64Array, transposed = false): Float64Array {
    const { n } = this;
    this.kernels.triangular(true, false, transposed, n, n, L.byteOffset, n, A.byteOffset, n);
    this.kernels.triangular(true, true, !transposed, n, n, L.byteOffset, n, A.byteOffset, n);
    return A;
  }
}
