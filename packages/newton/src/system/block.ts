import type { SparseMatrix } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import type { Address, Workspace } from '@cocp/core/internal';
import type { NewtonKernels } from '../kernels.js';

/**
 * The right-hand sides of the Newton system
 *
 *     P dx + Aᵀdy + Jᵀdz = x,    A dx = y,    J dx + ds = s,    dz + W ds = r,
 *
 * where `target` is r in the coordinates that `Cones.target` writes.
 */
export interface RightSide {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly target: Float64Array;
}

/** (dx, dy, dz, ds), which are also the parts of `all`. */
export interface Direction {
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly s: Float64Array;
}

export function plainDirection(n: number, m: number, rows: number, all = zeros(n + m + 2 * rows)): Direction {
  const [z, s] = [n + m, n + m + rows];
  return { all, x: all.subarray(0, n), y: all.subarray(n, z), z: all.subarray(z, s), s: all.subarray(s) };
}

export const asRightSide = ({ x, y, s, z }: Direction): RightSide => ({ x, y, s, target: z });

/** One group of cones in the factored matrix. */
export interface Block {
  /** Writes into the matrix that the block belongs to, whatever the argument. */
  assemble(assembly?: unknown): void;
  /** Puts the group's share into the matrix's right-hand side. */
  load(right: RightSide, out: Float64Array): void;
  /** Reads the group's dz from the matrix's solution. `out.s` arrives as s − J dx, unless every cone is componentwise. */
  recover(right: RightSide, solution: Float64Array, out: Direction): void;
}

/** Where a block is laid out. */
export interface Site {
  readonly space: Workspace;
  readonly kernels: NewtonKernels;
  readonly J: SparseMatrix;
  /** J's pattern in the workspace. */
  readonly pattern: Address;
  readonly constantJacobian: boolean;
  /** Whether the blocks have J's present values. */
  placed: boolean;
  /** Whether the matrix is for the dense QR. */
  readonly precise: boolean;
  /** Each cone's first run, as assembly/system/runs.ts has them. */
  readonly runStarts: Int32Array;
}
