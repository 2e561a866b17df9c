import { InvalidInputError, limits } from '@cocp/core';
import { describeValue, readCount, readList } from '@cocp/core/data';
import { fullTriangle, locate, type Part } from './part.js';

/** A twice differentiable function. Each callback gets u, the values of `variables` in the order given. */
export interface SmoothOracles {
  /** The positions of the variables it uses, or a count n for the first n. */
  readonly variables: number | readonly number[];
  value(u: Float64Array): number;
  gradient(u: Float64Array): ArrayLike<number>;
  /** The rows of the symmetric Hessian. */
  hessian(u: Float64Array): ArrayLike<ArrayLike<number>>;
}

export const ORACLE_FIELDS = ['variables', 'value', 'gradient', 'hessian'] as const;

function readVariables(variables: SmoothOracles['variables'], path: string): Int32Array {
  if (typeof variables === 'number' || variables === undefined) {
    return new Int32Array(readCount(variables, path, 1, limits.variables)).map((_, i) => i);
  }
  const list = readList(variables, path).map((value, i) => readCount(value, `${path}[${i}]`, 0, limits.variables - 1));
  if (new Set(list).size < list.length) throw new InvalidInputError(path, 'a variable is listed twice');
  return Int32Array.from(list);
}

/** Adapts a user's callbacks, and checks the shape of what they return. `prefix` starts each error's path. */
export function userPart(oracles: SmoothOracles, prefix: string): Part {
  for (const name of ['value', 'gradient', 'hessian'] as const) {
    if (typeof oracles[name] === 'function') continue;
    throw new InvalidInputError(prefix + name, `expected a function, found ${describeValue(oracles[name])}`);
  }
  const variables = readVariables(oracles.variables, `${prefix}variables`);
  const n = variables.length;
  const support = variables.slice().sort();
  // For each place in the support, the user's position.
  const source = locate(support, variables);
  const gather = (x: Float64Array) => Float64Array.from(variables, (variable) => x[variable]);
  const checked = <T>(list: ArrayLike<T>, name: string, shape: string) => {
    if (list?.length === n) return list;
    throw new InvalidInputError(prefix + name, `expected it to return ${shape}, found ${describeValue(list)}`);
  };
  const hessianAt = (x: Float64Array) => {
    const rows = checked(oracles.hessian(gather(x)), 'hessian', `a list of ${n} rows`);
    return Array.from(source, (i) => checked(rows[i], 'hessian', `rows of ${n} numbers`));
  };
  return {
    support,
    value(x) {
      const value = oracles.value(gather(x));
      if (typeof value === 'number') return value;
      throw new InvalidInputError(`${prefix}value`, `expected it to return a number, found ${describeValue(value)}`);
    },
    gradient(x, out) {
      const gradient = checked(oracles.gradient(gather(x)), 'gradient', `a list of ${n} numbers`);
      for (let i = 0; i < n; i++) out[i] = gradient[source[i]];
    },
    hessianProduct(x, v, out) {
      hessianAt(x).forEach((row, i) => {
        out[i] = variables.reduce((sum, variable, j) => sum + row[j] * v[variable], 0);
      });
    },
    hessianDiagonal(x, out) {
      hessianAt(x).forEach((row, i) => {
        out[i] = row[source[i]];
      });
    },
    hessianEntries() {
      const { rows, columns } = fullTriangle(n);
      const values = (x: Float64Array, out: Float64Array) => {
        const hessian = hessianAt(x);
        for (let e = 0; e < rows.length; e++) out[e] = hessian[rows[e]][source[columns[e]]];
      };
      return { rows, columns, values };
    },
  };
}
