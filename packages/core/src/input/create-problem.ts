import type { Cone } from '../contracts/cone.js';
import { InvalidInputError } from '../contracts/errors.js';
import type { ConvexFunction } from '../contracts/function.js';
import type { Problem } from '../contracts/problem.js';
import { MatrixBuilder, transpose } from '../numeric/sparse.js';
import {
  type MatrixInput,
  readDenseVector,
  readIndex,
  readList,
  readNumber,
  readObject,
  readRows,
  type VectorInput,
} from './input.js';
import { readPoint } from './layout.js';
import { describeValue, limits, readCount } from './limits.js';
import { placeConstraints, stackedProblem } from './stacked-problem.js';

/** A vector, or a symmetric matrix when the cone's members are matrices. */
export type PointInput = VectorInput | MatrixInput;

/** h0 − Σ x[variable]·h − Σ f[function](x)·h ∈ cone. */
export interface ConstraintInput {
  readonly name?: string;
  readonly rowNames?: readonly string[];
  readonly cone: Cone;
  readonly h0?: PointInput;
  readonly linear?: readonly { readonly variable: number; readonly h: PointInput }[];
  /** Each h must lie in the cone. */
  readonly terms?: readonly { readonly function: number; readonly h: PointInput }[];
}

/** `null`, an infinity or a magnitude of 1e20 or more means no bound. In the `entries` form an absent number is 0. */
export type BoundsInput = ArrayLike<number | null> | { readonly entries: readonly (readonly (number | null)[])[] };

/** The fields of a cocp/1 file, with cones and functions as objects. */
export interface ProblemInput {
  /** A count, or the names. */
  readonly variables: number | readonly string[];
  readonly objective: {
    readonly sense?: 'minimize' | 'maximize';
    readonly c?: VectorInput;
    readonly constant?: number;
    readonly terms?: readonly { readonly function: number; readonly weight: number }[];
  };
  readonly equalities?: { readonly A: MatrixInput; readonly b?: VectorInput; readonly names?: readonly string[] };
  readonly bounds?: { readonly lower?: BoundsInput; readonly upper?: BoundsInput };
  readonly functions?: readonly ConvexFunction[];
  readonly constraints?: readonly ConstraintInput[];
}

const NO_BOUND = 1e20;

/** Validates and copies a problem's data. Throws InvalidInputError. */
export function createProblem(input: ProblemInput): Problem {
  readObject(input, '', ['variables', 'objective', 'equalities', 'bounds', 'functions', 'constraints']);
  const names = Array.isArray(input.variables) ? input.variables : undefined;
  const n = readCount(names?.length ?? input.variables, 'variables', 0, limits.variables);
  const functions = readList(input.functions, 'functions');
  const bounds = input.bounds === undefined ? {} : readObject(input.bounds, 'bounds', ['lower', 'upper']);
  return stackedProblem({
    ...readConstraints(readList(input.constraints, 'constraints'), n, functions.length),
    ...readObjective(input.objective, n, functions.length),
    ...readEqualities(input.equalities, n),
    variableCount: n,
    variableNames: names?.slice(),
    lower: readBounds(bounds.lower, 'bounds.lower', n, -Infinity),
    upper: readBounds(bounds.upper, 'bounds.upper', n, Infinity),
    functions: functions.slice(),
  });
}

function readObjective(input: ProblemInput['objective'], n: number, k: number) {
  const { sense, c, constant, terms } = readObject(input, 'objective', ['sense', 'c', 'constant', 'terms']);
  const weights = new Float64Array(k);
  readList(terms, 'objective.terms').forEach((term, t) => {
    const path = `objective.terms[${t}]`;
    const { function: j, weight = 0 } = readObject(term, path, ['function', 'weight']);
    weights[readIndex(j, `${path}.function`, k)] += readNumber(weight, `${path}.weight`);
  });
  return { sense, c: readDenseVector(c, 'objective.c', n), constant, weights };
}

function readEqualities(input: ProblemInput['equalities'], n: number) {
  if (input === undefined) return {};
  const { A, b, names } = readObject(input, 'equalities', ['A', 'b', 'names']);
  const listed = (b as ArrayLike<number> | undefined)?.length;
  const rows = readRows(A, 'equalities.A', { rows: listed ?? names?.length, columns: n });
  // When both are sparse, b may reach further than A: such a row reads 0 = bᵢ.
  const m = listed ?? (rows.dense ? rows.columns : Math.max(rows.columns, reach(b)));
  return {
    A: { ...transpose(rows), rows: m },
    b: readDenseVector(b, 'equalities.b', m),
    equalityNames: names && readList(names, 'equalities.names').slice(),
  };
}

/** One more than the largest valid index of a vector in the `entries` form. */
function reach(vector: VectorInput | undefined): number {
  const entries = (vector as { entries?: unknown } | undefined)?.entries;
  const indices = Array.isArray(entries) ? entries.map((entry) => entry?.[0]) : [];
  return indices.reduce((most, i) => (Number.isInteger(i) && i < limits.rows ? Math.max(most, i + 1) : most), 0);
}

export function readBounds(
  input: BoundsInput | undefined,
  path: string,
  n: number,
  none: number,
): Float64Array | undefined {
  if (input === undefined || input === null) return undefined;
  const finite = (value: unknown) => (value === null || value === Infinity || value === -Infinity ? NO_BOUND : value);
  let cleaned: unknown = input;
  if (typeof input !== 'object') throw new InvalidInputError(path, `expected a list, found ${describeValue(input)}`);
  if (Array.isArray(input) || ArrayBuffer.isView(input)) cleaned = Array.from(input as ArrayLike<unknown>, finite);
  else if ('entries' in input && Array.isArray(input.entries)) {
    const clean = (entry: unknown) => (Array.isArray(entry) ? entry.map((v, i) => (i === 1 ? finite(v) : v)) : entry);
    cleaned = { ...input, entries: input.entries.map(clean) };
  }
  return readDenseVector(cleaned, path, n).map((value) => (Math.abs(value) >= NO_BOUND ? none : value));
}

function readConstraints(inputs: readonly ConstraintInput[], n: number, k: number) {
  const fields = ['name', 'rowNames', 'cone', 'h0', 'linear', 'terms'];
  const { constraints, rows } = placeConstraints(
    inputs.map((input, i) => readObject(input, `constraints[${i}]`, fields)),
  );
  const h0 = new Float64Array(rows);
  const G = new MatrixBuilder();
  const H = new MatrixBuilder();
  inputs.forEach((input, i) => {
    const { cone, offset } = constraints[i];
    const path = `constraints[${i}]`;
    readPoint(cone, input.h0, `${path}.h0`, (row, value) => {
      h0[offset + row] += value;
    });
    readList(input.linear, `${path}.linear`).forEach((column, t) => {
      const at = `${path}.linear[${t}]`;
      const j = readIndex(readObject(column, at, ['variable', 'h']).variable, `${at}.variable`, n);
      readPoint(cone, column.h, `${at}.h`, (row, value) => G.add(offset + row, j, value));
    });
    readList(input.terms, `${path}.terms`).forEach((term, t) => {
      const at = `${path}.terms[${t}]`;
      const j = readIndex(readObject(term, at, ['function', 'h']).function, `${at}.function`, k);
      readPoint(cone, term.h, `${at}.h`, (row, value) => H.add(offset + row, j, value));
    });
  });
  return { constraints, h0, G: G.build(rows, n), H: H.build(rows, k) };
}
