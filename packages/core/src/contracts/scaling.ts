import type { SparseMatrix } from '../numeric/sparse.js';

/**
 * A primal–dual scaling is a positive definite W with W s = z, which equals ∇²F(s) when z = −∇F(s). With it the centring
 * condition z = −μ∇F(s) has the linearisation
 *
 *     dz + W ds = r,    r = −z − μ∇F(s) − (second-order term in a predictor's ds, dz).
 *
 * The three kinds differ in how W enters the Newton system. Every vector holds all the copies, end to end.
 */
export type Scaling = LowRankScaling | FactoredScaling | OperatorScaling;

interface ScalingBase {
  /** Moves to (s, z), which stay unchanged until the next update. Returns false unless both are interior. */
  update(s: Float64Array, z: Float64Array): boolean;
  /** Writes r for the given μ, in the coordinates that the kind names. Without a predictor there is no second-order term. */
  target(
    mu: number,
    predictor: { readonly ds: Float64Array; readonly dz: Float64Array } | undefined,
    out: Float64Array,
  ): void;
  /** The largest α ≤ limit that keeps s + α ds and z + α dz in their cones, or a close estimate from below. */
  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number;
  /** Hands back pooled memory when the solve ends. */
  release?(): void;
}

/** W⁻¹ = diag(diagonal) + Σ signs[k]·columns[k]·columns[k]ᵀ within each copy. `target` writes W⁻¹r. */
export interface LowRankScaling extends ScalingBase {
  readonly kind: 'low-rank';
  /** Positive definite even with the negative columns alone taken off. */
  readonly diagonal: Float64Array;
  readonly columns: readonly Float64Array[];
  readonly signs: readonly (1 | -1)[];
}

/** W = RᵀR, for small cones. Each copy has a square block, row by row, in both arrays. `target` writes R⁻ᵀr. */
export interface FactoredScaling extends ScalingBase {
  readonly kind: 'factored';
  readonly factor: Float64Array;
  readonly inverseFactor: Float64Array;
}

/** W is only applied, and the cone's rows leave the Newton system as a Schur complement. `target` writes r. */
export interface OperatorScaling extends ScalingBase {
  readonly kind: 'operator';
  /** out = W u. */
  apply(u: Float64Array, out: Float64Array): void;
  /**
   * Plans the product JᵀWJ for one copy, where J has one row for each coordinate and k columns, none empty.
   * The returned function writes its lower triangle, column by column and packed: k(k + 1)/2 numbers.
   * J's pattern is fixed; its values change between calls unless `constant` is set.
   */
  planSchur(copy: number, J: SparseMatrix, constant: boolean): (out: Float64Array) => void;
}

/**
 * W = RᵀR, where R is only applied. `target` writes R⁻ᵀr. It is the slow, accurate stand-in for an operator scaling, for when
 * a Schur complement has run out of digits.
 */
export interface RootScaling extends ScalingBase {
  readonly kind: 'root';
  /** out = R u or Rᵀu, for vectors of one copy. */
  applyRoot(copy: number, transposed: boolean, u: Float64Array, out: Float64Array): void;
}
