import type { SparseMatrix } from '../numeric/sparse.js';
import type { RootScaling, Scaling } from './scaling.js';

/** What a plugin knows about one of the paper's conditions. Solvers refuse `unknown` as they refuse `fails`. */
export type Claim =
  | { readonly status: 'holds'; readonly reason: string }
  | { readonly status: 'fails'; readonly reason: string; readonly witness: Witness }
  | { readonly status: 'unknown'; readonly reason: string };

/** An interior point, and the directions if the condition has any, at which a condition's inequality is false. */
export interface Witness {
  readonly point: readonly number[];
  readonly u?: readonly number[];
  readonly v?: readonly number[];
}

/** A barrier's claims about the conditions that concern it. */
export interface BarrierConditions {
  /** Condition 3.1: F(ts) = F(s) − ν log t. */
  readonly homogeneous: Claim;
  /** Condition 3.2: |∇³F[u, u, u]| ≤ 2 ∇²F[u, u]^(3/2), and F → ∞ at the boundary. */
  readonly selfConcordant: Claim;
  /** Condition 3.3: ∇²F[u, u]^(1/2) ≤ −κ ∇F[u] for u ∈ K. An absent `kappa` is 1. */
  readonly consistent: Claim & { readonly kappa?: number };
  /** Condition 3.5: ∇²F[u, v] ≥ 0 for u, v ∈ K. */
  readonly positiveHessian: Claim;
}

/**
 * A barrier F for a cone. Oracles keep no state between calls, overwrite `out`, and leave their other arguments alone;
 * `out` is never one of those. All but `value` are called at interior points only.
 */
export interface Barrier {
  readonly name: string;
  /** The parameter ν of Condition 3.1. */
  readonly nu: number;
  readonly conditions: BarrierConditions;
  /** F(s), or Infinity when s is not in the cone's interior. This is also the membership test. */
  value(s: Float64Array): number;
  gradient(s: Float64Array, out: Float64Array): void;
  /** out = ∇²F(s) u. */
  hessianProduct(s: Float64Array, u: Float64Array, out: Float64Array): void;

  /** out = ∇²F(s)⁻¹ u. It spares large cones a dense factorisation. */
  inverseHessianProduct?(s: Float64Array, u: Float64Array, out: Float64Array): void;
  /** out = ∇³F(s)[u, v, ·]. Finite differences stand in for it. */
  thirdDerivative?(s: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void;
  /**
   * Writes the point s with −∇F(s) = z and returns true, or returns false when z is not in the dual cone's interior.
   * Newton's method stands in for it.
   */
  conjugatePoint?(z: Float64Array, out: Float64Array): boolean;
  /** For a self-scaled barrier: one solve's primal–dual scaling of `copies` cones laid end to end. */
  createScaling?(copies: number): Scaling;
  /** For a barrier whose scaling is of the operator kind: one that lets ill-conditioned problems be solved accurately. */
  createRootScaling?(copies: number): RootScaling;
}

/** One factor of a cone that falls apart into a product. */
export interface ConePart {
  readonly cone: Cone;
  /** For each coordinate of the part, the coordinate of the whole. */
  readonly coordinates: Int32Array;
}

/** A closed, pointed, solid convex cone in ℝ^dimension with the ordinary inner product. */
export interface Cone {
  /** The name in files and messages. */
  readonly type: string;
  /** The cone's other fields in a cocp/1 file, such as `size`. Absent when no file can describe this cone. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  readonly dimension: number;
  readonly barrier: Barrier;
  /** Writes a point well inside the cone, ideally the one with −∇F(s) = s. */
  interiorPoint(out: Float64Array): void;

  /** Cones with equal keys are interchangeable, barrier included, so solvers handle them in one batch. */
  readonly key?: string;
  /**
   * Set when the members are symmetric matrices of this side. Users give and get plain matrices; oracles see the
   * lower triangle row by row, entry (i, j) at i(i + 1)/2 + j, with the off-diagonal entries times √2.
   */
  readonly side?: number;
  /** Set when the cone is {s : every sᵢ ≥ 0} with the barrier −Σ log sᵢ, so that each row stands alone. */
  readonly componentwise?: boolean;
  /** Whether z is in the interior of the dual cone. */
  containsDual?(z: Float64Array): boolean;
  /**
   * A linear map of the cone onto itself that brings coordinates of these `sizes` near each other, or undefined for none. A solve that
   * stalls tries again in those coordinates. A size of 0 is unknown.
   */
  balance?(sizes: Float64Array): SparseMatrix | undefined;
  /**
   * Splits the cone, given that every point of interest is 0 where `used` is 0. Such a point must lie in the cone exactly
   * when each part of it does, and the parts' duals, padded with zeros, must lie in the dual cone.
   * Returns undefined when nothing splits off.
   */
  decompose?(used: Uint8Array): ConePart[] | undefined;
}
