import { type Address, KernelModule, type ProblemKernels, type Workspace } from '@cocp/core/internal';
import { portable } from './generated/binary.js';

/** The exports of assembly/index.ts, where they are described. They check nothing. A returned flag is 0 or 1. */
export interface NewtonKernels extends ProblemKernels {
  presolve(): Address;
  completeForm(rows: Address, groupCount: number, dimensions: Address, sizes: Address): Address;

  dot(n: number, a: Address, b: Address): number;
  maxAbs(n: number, x: Address): number;
  setScaled(n: number, out: Address, scale: number, x: Address): void;
  setSum(n: number, out: Address, a: Address, scale: number, b: Address): void;
  join(length: number, out: Address, n: number, a: Address, m: number, b: Address): void;
  split(whole: Address, n: number, a: Address, m: number, b: Address): void;
  addProduct(M: Address, x: Address, out: Address, scale: number): void;
  addTransposedProduct(M: Address, y: Address, out: Address, scale: number): void;
  findResiduals(record: Address, tau: number, kappa: number): void;
  gapRow(record: Address, tau: number, u: Address): number;

  scaleScalars(count: number, s: Address, z: Address, out: Address): number;
  aimScalars(count: number, mu: number, s: Address, z: Address, ds: Address, dz: Address, out: Address): void;
  evenProducts(count: number, length: number, low: number, high: number, ...sZDsDzTarget: Address[]): void;
  stepToBoundary(count: number, u: Address, du: Address, limit: number): number;

  bindFunctions(gradients: Address, scales: Address): void;
  loadSparse(batch: Address, count: number, members: Address, constants: Address): Address;
  evaluateSparse(batch: Address, x: Address, values: Address, withGradients: boolean): void;
  weighSparse(batch: Address, w: Address): void;
  bendSparse(batch: Address, v: Address, w: Address, forms: Address, out: Address): void;
  bindDense(count: number, parts: Address, b: Address, size: number, ...variablesRowsColumns: Address[]): void;
  loadDense(m: number, member: Address, columns: Address): void;
  addLower(square: Address, packed: Address): void;
  evaluateDense(x: Address, values: Address, withGradients: boolean): void;
  weighDense(w: Address, packed: Address, columnWeights: Address): void;
  bendDense(v: Address, w: Address, forms: Address, out: Address): void;
  planJacobian(G: Address, H: Address): Address;
  gatherSlopes(jacobian: Address): void;
  updateJacobian(jacobian: Address): void;

  findRuns(J: Address, groupCount: number, groups: Address): Address;
  beginLayout(mostUnknowns: number, mostEntries: number): void;
  addUnknowns(count: number, role: number): number;
  addEntries(count: number, rows: Address, columns: Address): number;
  addMatrix(M: Address, transposed: boolean, role: number): number;
  addClique(cone: number, width: number): number;
  compress(): Address;
  chooseStages(n: number): Address;
  bindValues(values: Address): void;
  scatter(first: number, count: number, amounts: Address): void;
  clearEntries(first: number, count: number): void;
  fillDiagonal(first: number, count: number, value: number): void;

  planLowRank(
    J: Address,
    cone: number,
    copies: number,
    d: number,
    offset: number,
    rank: number,
    signs: Address,
  ): Address;
  placeRows(block: Address, entries: Address): void;
  placeDiagonal(block: Address, D: Address): void;
  placeColumn(block: Address, c: number, sign: number, column: Address): void;
  loadLowRank(block: Address, s: Address, target: Address, out: Address): void;
  recoverLowRank(
    block: Address,
    scalar: boolean,
    D: Address,
    s: Address,
    target: Address,
    solution: Address,
    ds: Address,
    dz: Address,
  ): void;
  planFactored(J: Address, cone: number, copies: number, d: number, offset: number, long: number): Address;
  placeFactored(block: Address, R: Address, entries: Address): void;
  loadFactored(block: Address, R: Address, s: Address, target: Address, out: Address): void;
  recoverFactored(block: Address, R: Address, solution: Address, dz: Address): void;
  sliceOf(J: Address, cone: number, firstRow: number, d: number): Address;
  fillSlice(slice: Address, cone: number, entries: Address): void;

  shiftDiagonal(n: number, relative: number, onVariables: number, signs: Address, shift: Address): void;
  shiftEqualities(n: number, m: number, level: number, usual: number, shift: Address): void;
  fillArbitrary(count: number, out: Address): void;
}

const newtonModule = new KernelModule<NewtonKernels>(portable);

export const kernelsIn = (space: Workspace): NewtonKernels => space.kernels(newtonModule);
