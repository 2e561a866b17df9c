import type { SparseMatrix, StructureCache } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import type { Cones } from '../cones/cones.js';
import type { Batch } from '../functions/batch.js';
import { kernelsIn } from '../kernels.js';
import type { Block, Site } from './block.js';
import { FactoredBlock, LONG_ROW } from './factored-block.js';
import type { Factors } from './factors.js';
import { LowRankBlock } from './low-rank-block.js';
import { findQr, OrthogonalFactors } from './orthogonal-factors.js';
import { RootBlock } from './root-block.js';
import { type Absorbing, countSchurEntries, SchurBlock } from './schur-block.js';
import { SparseFactors } from './sparse-factors.js';

/** As in assembly/system/layout.ts. */
const [VARIABLE, EQUALITY, UNIT_ROW] = [0, 1, 3];
/** About what an entry takes on its way to the factor. */
const BYTES_PER_ENTRY = 48;

/** LDLᵀ in doubles or in double-doubles, or a dense QR. */
export type Factorisation = 'plain' | 'extended' | 'qr';

export interface KktParts {
  readonly A: SparseMatrix;
  readonly J: SparseMatrix;
  readonly constantJacobian: boolean;
  readonly batches: readonly Batch[];
  readonly cones: Cones;
}

/**
 * The quasi-definite matrix behind the Newton system. Its unknowns are dx, then dy, then one for each long square in P,
 * then those of the cones. A workspace can hold one.
 */
export class KktMatrix {
  readonly size: number;
  readonly blocks: Block[] = [];
  readonly eliminated: SchurBlock[] = [];
  readonly factors: Factors;
  private readonly site: Site;
  private readonly firstOfA: number;
  /** For each batch: the number of its first entry, and of its squares'. */
  private readonly places: readonly { entry: number; square: number }[];

  /** @internal `attempts` is shared by the tries in workspaces that may turn out too small. */
  constructor(
    private readonly parts: KktParts,
    method: Factorisation,
    cache: StructureCache | undefined,
    space: Workspace,
    attempts: StructureCache = {},
  ) {
    const { A, batches, cones } = parts;
    const { top } = space;
    const qr = method === 'qr' && findQr(cones.groups);
    const site = beginLayout(space, parts, method === 'qr');
    const { kernels } = site;
    this.site = site;
    kernels.addUnknowns(A.columns, VARIABLE);
    const inTriplets = ({ entries: { rows, columns } }: Batch) =>
      kernels.addEntries(rows.length, space.putIntegers(rows, false), space.putIntegers(columns, false));
    const entries = batches.map(inTriplets);
    let firstCone = 0;
    for (const group of cones.groups) {
      if (group.scaling.kind === 'operator')
        this.eliminated.push(new SchurBlock(site, group, group.scaling, firstCone));
      firstCone += group.copies;
    }
    this.firstOfA = kernels.addMatrix(space.putMatrix(A, false), false, EQUALITY);
    this.places = batches.map(({ squares }, b) => ({
      entry: entries[b],
      square: squares ? kernels.addMatrix(space.putMatrix(squares, false), true, UNIT_ROW) : 0,
    }));
    firstCone = 0;
    for (const group of cones.groups) {
      const { scaling } = group;
      if (scaling.kind === 'low-rank') this.blocks.push(new LowRankBlock(site, group, scaling, firstCone));
      else if (scaling.kind === 'factored') this.blocks.push(new FactoredBlock(site, group, scaling, firstCone));
      else if (scaling.kind === 'root') this.blocks.push(new RootBlock(site, group, scaling, firstCone));
      firstCone += group.copies;
    }

    const field = kernels.compress() >>> 2;
    const size = space.i32[field];
    const starts = space.integers(space.i32[field + 1], size + 1);
    const pattern = { size, starts, indices: space.integers(space.i32[field + 2], starts[size]) };
    const signs = space.doubles(space.i32[field + 3], size);
    const structure = { pattern, variables: A.columns, equalities: A.rows, signs };
    this.size = size;
    this.factors = qr
      ? new OrthogonalFactors(space, structure, qr)
      : new SparseFactors(space, structure, cache, attempts, method === 'extended');
    for (const { group, scaling } of this.eliminated)
      this.factors = (scaling as Absorbing).absorb?.(this.factors, starts, parts.J, group.offset) ?? this.factors;
    kernels.bindValues(space.addressOf(this.factors.values));
    space.top = top;
  }

  /** @internal Takes A's values, and has the blocks take J's again. */
  loadConstants(): void {
    const { space, kernels } = this.site;
    const { values } = this.parts.A;
    kernels.clearEntries(this.firstOfA, values.length);
    kernels.scatter(this.firstOfA, values.length, space.at(values));
    space.settle();
    this.site.placed = false;
  }

  /** Fills the matrix from the batches' current Hessians and the cones' current scaling. */
  assemble(): void {
    const { space, kernels } = this.site;
    const { A, batches } = this.parts;
    const { places } = this;
    kernels.fillDiagonal(0, A.columns, 0);
    for (const block of this.eliminated) block.clear();
    for (let b = 0; b < batches.length; b++) kernels.clearEntries(places[b].entry, batches[b].entries.values.length);
    for (let b = 0, unknown = A.columns + A.rows; b < batches.length; b++) {
      const { entries, squares } = batches[b];
      kernels.scatter(places[b].entry, entries.values.length, space.at(entries.values));
      space.settle();
      if (!squares?.columns) continue;
      kernels.clearEntries(places[b].square, squares.values.length);
      kernels.scatter(places[b].square, squares.values.length, space.at(squares.values));
      space.settle();
      kernels.fillDiagonal(unknown, squares.columns, -1);
      unknown += squares.columns;
    }
    for (const block of this.blocks) block.assemble();
    for (const block of this.eliminated) block.assemble();
    this.site.placed = this.parts.constantJacobian;
  }
}

/** Finds J's runs, and makes room for as many unknowns and entries as there can be. */
function beginLayout(space: Workspace, { A, J, constantJacobian, batches, cones }: KktParts, precise: boolean): Site {
  const kernels = kernelsIn(space);
  const pattern = space.putMatrix(J);
  const shapes: number[] = [];
  let coneCount = 0;
  for (const { cone, copies } of cones.groups) {
    shapes.push(copies, cone.dimension);
    coneCount += copies;
  }
  const runStarts = space.integers(
    kernels.findRuns(pattern, shapes.length / 2, space.putIntegers(shapes)),
    coneCount + 1,
  );

  let unknowns = A.columns + A.rows;
  let entries = A.values.length + J.values.length;
  for (const batch of batches) {
    unknowns += batch.squares?.columns ?? 0;
    entries += batch.entries.rows.length + (batch.squares?.values.length ?? 0);
  }
  let firstCone = 0;
  for (const group of cones.groups) {
    const { scaling, copies, cone } = group;
    const rank = scaling.kind === 'low-rank' ? scaling.signs.length : 0;
    if (scaling.kind === 'operator') entries += countSchurEntries(group, runStarts, firstCone);
    else {
      unknowns += copies * (cone.dimension + rank);
      const columns =
        scaling.kind === 'low-rank' ? rank * copies : runStarts[firstCone + copies] - runStarts[firstCone];
      const apart =
        scaling.kind === 'factored' ? Math.min(copies * cone.dimension, Math.floor(J.values.length / LONG_ROW)) : 0;
      unknowns += 2 * apart;
      entries += columns * cone.dimension + apart * (cone.dimension + 1);
    }
    firstCone += copies;
  }
  space.expect(Math.max(16 * entries, Math.min(2 ** 31, BYTES_PER_ENTRY * entries)));
  kernels.beginLayout(unknowns, entries);
  return { space, kernels, J, pattern, constantJacobian, placed: false, precise, runStarts };
}
