import { Arena, capacityError } from '../arena.js';
import type { SparseKernels } from './kernels.js';
import {
  factorBytes,
  HEADER,
  outlineLength,
  outlineScratch,
  planLength,
  readHeader,
  structureScratch,
} from './plan.js';

/** A lower triangle in compressed columns. Each column starts with its diagonal entry, and its rows ascend. */
export interface SymmetricPattern {
  readonly size: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** The ordering and symbolic factorisation of a pattern. Plain data, which any number of `SparseLDL`s can share. */
export interface Analysis {
  readonly size: number;
  /** The nonzeros of L, with its diagonal. */
  readonly factorEntries: number;
  /** Of one factorisation. */
  readonly flops: number;
  /** For `SparseLDL` only. */
  readonly plan: Int32Array;
}

export interface AnalyseOptions {
  /** 0, 1 or 2 for each index. The factor is that of an order in which lower stages come first. */
  readonly stages?: Uint8Array;
}

const LAST_STAGE = 2;
/** WebAssembly's 4 GB, less what an arena keeps for itself. */
const MOST_BYTES = 2 ** 32 - 2 ** 21;

function checkShapes({ size, starts, indices }: SymmetricPattern, stages: Uint8Array | undefined): void {
  if (starts.length !== size + 1 || starts[0] !== 0 || starts[size] < size || starts[size] > indices.length) {
    throw new RangeError(
      `A pattern of size ${size} needs ${size + 1} starts, from 0 to its number of entries, and a full diagonal`,
    );
  }
  if (!stages) return;
  if (stages.length !== size) throw new RangeError(`Expected ${size} stages, found ${stages.length}`);
  for (let i = 0; i < size; i++) {
    if (!(stages[i] <= LAST_STAGE)) throw new RangeError(`Stage ${i} must be 0, 1 or 2, found ${stages[i]}`);
  }
}

/** Orders the pattern in `arena`, and returns the part of the plan that this settles. */
function outline(arena: Arena, { size, starts, indices }: SymmetricPattern, stages?: Uint8Array): Int32Array {
  const entries = starts[size];
  const stageOf = arena.int32(size);
  if (stages) stageOf.set(stages);
  const plan = arena.int32(outlineLength(size, entries) + outlineScratch(size, entries));
  plan[0] = size;
  plan[1] = entries;
  plan.set(starts, HEADER);
  plan.set(indices.length === entries ? indices : indices.subarray(0, entries), HEADER + size + 1);
  const column = arena.kernels<SparseKernels>().sparseOutline(plan.byteOffset, stageOf.byteOffset);
  if (column >= 0) {
    throw new RangeError(
      `Column ${column} of the pattern must start at its diagonal and ascend, staying below row ${size}`,
    );
  }
  return plan;
}

/** Adds the structure of L to an outline, in place if there is room, and returns a copy of the whole plan. */
function complete(arena: Arena, outlined: Int32Array): Int32Array {
  const header = readHeader(outlined);
  const bytes = factorBytes(header);
  if (bytes > MOST_BYTES) {
    throw capacityError(
      `The factor of this sparse matrix of size ${header.size} has ${header.factorEntries} entries and needs ` +
        `${(bytes / 2 ** 30).toFixed(1)} GB, past WebAssembly's limit of 4 GB`,
    );
  }
  const length = planLength(header) + structureScratch(header);
  const larger = length > outlined.length ? Arena.acquire(4 * length) : undefined;
  const plan = larger?.int32(length) ?? outlined;
  if (larger) plan.set(outlined.subarray(0, outlineLength(header.size, header.entries)));
  (larger ?? arena).kernels<SparseKernels>().sparseStructure(plan.byteOffset);
  const copy = plan.slice(0, planLength(header));
  larger?.release();
  return copy;
}

/** Finds a fill-reducing order and does all the work of an LDLᵀ factorisation that needs no values. */
export function analyse(pattern: SymmetricPattern, { stages }: AnalyseOptions = {}): Analysis {
  checkShapes(pattern, stages);
  const { size } = pattern;
  const entries = pattern.starts[size];
  const arena = Arena.acquire(4 * (size + outlineLength(size, entries) + outlineScratch(size, entries)));
  try {
    const plan = complete(arena, outline(arena, pattern, stages));
    const { factorEntries, flops } = readHeader(plan);
    return { size, factorEntries, flops, plan };
  } finally {
    arena.release();
  }
}
