import { InvalidInputError, type QuadraticForm, type SparseMatrix } from '@cocp/core';
import {
  addProduct,
  dot,
  MatrixBuilder,
  maxAbs,
  readNumber,
  readRows,
  readSymmetric,
  readVector,
} from '@cocp/core/data';
import { checkSemidefinite } from './semidefinite.js';
import { Support } from './support.js';

export const FIELDS: readonly string[] = ['Q', 'factor', 'offset', 'a', 'b', 'precision'];

export interface QuadraticData {
  readonly support: Int32Array;
  readonly form: QuadraticForm;
  readonly variableCount: number | undefined;
  readonly precision: number;
}

/** The quadratic part, with its variables numbered as the user numbers them. */
interface Curvature {
  readonly variableCount: number | undefined;
  /** Lists that between them hold every variable used. */
  readonly used: readonly ArrayLike<number>[];
  /** One number for each square. */
  readonly offset?: Float64Array;
  restrict(support: Support): Pick<QuadraticForm, 'Q' | 'squares'>;
}

type Fields = { readonly [field in 'Q' | 'factor' | 'offset' | 'a' | 'b' | 'precision']?: unknown };

export function readQuadratic(fields: Fields, variableCount?: number): QuadraticData {
  const curvature = readCurvature(fields, variableCount);
  const linear = readVector(fields.a, 'a', curvature.variableCount, true);
  const b = fields.b === undefined ? 0 : readNumber(fields.b, 'b');
  const precision = fields.precision === undefined ? 0 : readNumber(fields.precision, 'precision');
  if (precision < 0) throw new InvalidInputError('precision', `expected at least 0, found ${precision}`);

  const support = new Support([...curvature.used, linear.indices]);
  const { variables } = support;
  const last = variables.at(-1) ?? -1;
  if (last >= (linear.length ?? Infinity)) {
    throw new InvalidInputError('a', `it has ${linear.length} numbers, but the quadratic part uses x[${last}]`);
  }
  let a = linear.values;
  if (a.length < variables.length) {
    a = new Float64Array(variables.length);
    for (let p = 0; p < linear.indices.length; p++) a[support.position(linear.indices[p])] = linear.values[p];
  }
  const { Q, squares } = curvature.restrict(support);
  const form = { Q: unlessZero(Q, 'Q'), squares: unlessZero(squares, 'factor'), a, b };
  if (form.Q) checkSemidefinite(form.Q, variables, precision);
  const { offset } = curvature;
  return {
    support: variables,
    form: offset ? withOffset(form, offset) : form,
    variableCount: linear.length,
    precision,
  };
}

/** ½‖Cᵀu + g‖² = ½‖Cᵀu‖² + Cg·u + ½ g·g. */
function withOffset({ Q, squares, a, b }: QuadraticForm, offset: Float64Array): QuadraticForm {
  const expanded = { Q, squares, a: a.slice(), b: b + 0.5 * dot(offset, offset) };
  if (squares) addProduct(squares, offset, expanded.a);
  if (!Number.isFinite(expanded.b) || !Number.isFinite(maxAbs(expanded.a))) {
    throw new InvalidInputError('offset', 'the value or the slope at 0 is too large to represent; use larger units');
  }
  return squares ? { ...expanded, unexpanded: { offset, a, b } } : expanded;
}

function unlessZero(M: SparseMatrix | undefined, path: string): SparseMatrix | undefined {
  if (!M) return undefined;
  // Entries are finite, but repeated ones may add up to more than a double holds.
  return readNumber(maxAbs(M.values), path) > 0 ? M : undefined;
}

function readCurvature({ Q, factor, offset }: Fields, variableCount: number | undefined): Curvature {
  if (Q !== undefined && factor !== undefined) throw new InvalidInputError('', 'give either Q or factor, not both');
  if (factor !== undefined) return readFactor(factor, offset, variableCount);
  if (offset !== undefined) {
    throw new InvalidInputError('offset', 'it needs a factor: give F and g for ½‖Fx + g‖², or use a and b with Q');
  }
  if (Q === undefined) return { variableCount, used: [], restrict: () => ({}) };
  return isCompressed(Q) ? readCompressed(Q, variableCount) : readMatrix(Q, variableCount);
}

function readFactor(factor: unknown, constants: unknown, variableCount: number | undefined): Curvature {
  const given = readRows(factor, 'factor', { columns: variableCount }, true);
  const { rows, indices, values, dense } = given;
  const offset = constants === undefined ? undefined : readOffset(constants, given.columns, dense);
  const columns = offset?.length ?? given.columns;
  let { starts } = given;
  if (columns > given.columns) {
    starts = new Int32Array(columns + 1).fill(values.length);
    starts.set(given.starts);
  }
  return {
    variableCount: dense && columns > 0 ? rows : variableCount,
    used: [indices],
    offset,
    restrict: (support) => ({
      squares: { rows: support.variables.length, columns, starts, indices: support.positions(indices), values },
    }),
  };
}

/** Entries show only the least number of rows that a factor has, so an offset may add empty ones. One of all zeros is dropped. */
function readOffset(input: unknown, rows: number, dense: boolean): Float64Array | undefined {
  const { indices, values, length } = readVector(input, 'offset', undefined, true);
  const count = length ?? Math.max(rows, (indices.at(-1) ?? -1) + 1);
  if (dense ? count !== rows : count < rows) {
    const found = length ?? `an entry for row ${count - 1}`;
    throw new InvalidInputError('offset', `expected one number for each of the factor's ${rows} rows, found ${found}`);
  }
  if (maxAbs(values) === 0) return undefined;
  const offset = new Float64Array(count);
  for (let p = 0; p < indices.length; p++) offset[indices[p]] = values[p];
  return offset;
}

function readMatrix(Q: unknown, side: number | undefined): Curvature {
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  const variableCount = readSymmetric(Q, 'Q', side, (i, j, value) => {
    rows.push(i);
    columns.push(j);
    values.push(value);
  });
  return {
    variableCount,
    used: [rows, columns],
    restrict(support) {
      const builder = new MatrixBuilder(values.length);
      for (let e = 0; e < values.length; e++)
        builder.add(support.position(rows[e]), support.position(columns[e]), values[e]);
      return { Q: builder.build(support.variables.length, support.variables.length) };
    },
  };
}

const isCompressed = (Q: unknown): Q is SparseMatrix =>
  typeof Q === 'object' && Q !== null && 'starts' in Q && ArrayBuffer.isView(Q.starts);

function readCompressed(Q: SparseMatrix, variableCount: number | undefined): Curvature {
  const n = variableCount ?? Q.columns;
  checkLowerTriangle(Q, n);
  const filled: number[] = [];
  for (let j = 0; j < n; j++) if (Q.starts[j + 1] > Q.starts[j]) filled.push(j);
  return {
    variableCount: n,
    used: [Q.indices, filled],
    restrict(support) {
      const { variables } = support;
      const starts = new Int32Array(variables.length + 1);
      for (let j = 0; j < variables.length; j++) starts[j + 1] = Q.starts[variables[j] + 1];
      const side = variables.length;
      return { Q: { rows: side, columns: side, starts, indices: support.positions(Q.indices), values: Q.values } };
    },
  };
}

function checkLowerTriangle({ rows, columns, starts, indices, values }: SparseMatrix, n: number): void {
  if (rows !== n || columns !== n)
    throw new InvalidInputError('Q', `expected a ${n} × ${n} matrix, found ${rows} × ${columns}`);
  if (starts.length !== n + 1 || indices?.length !== starts[n] || values?.length !== starts[n]) {
    throw new InvalidInputError('Q', 'the lengths of starts, indices and values do not agree');
  }
  for (let j = 0, p = 0; j < n; j++) {
    if (starts[j] !== p || starts[j + 1] < p) throw new InvalidInputError('Q.starts', 'must rise from 0');
    for (let previous = j - 1; p < starts[j + 1]; previous = indices[p++]) {
      if (!(indices[p] > previous && indices[p] < n)) {
        throw new InvalidInputError(
          'Q',
          `expected a lower triangle: the rows of column ${j} must ascend from ${j} and stay below ${n}`,
        );
      }
      if (!Number.isFinite(values[p])) readNumber(values[p], `Q[${indices[p]}][${j}]`);
    }
  }
}
