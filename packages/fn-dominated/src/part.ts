import type { ConvexFunction, HessianEntries } from '@cocp/core';

export const UNIT_ROUNDOFF = 2 ** -53;

/** A smooth function that need not be convex, with the oracles of one that is. */
export interface Part
  extends Pick<ConvexFunction, 'support' | 'value' | 'gradient' | 'hessianProduct' | 'hessianDiagonal' | 'rounding'> {
  hessianEntries(): HessianEntries;
}

/** The whole lower triangle of a matrix, row by row. */
export function fullTriangle(side: number): Pick<HessianEntries, 'rows' | 'columns'> {
  const rows = new Int32Array((side * (side + 1)) / 2);
  const columns = new Int32Array(rows.length);
  for (let i = 0, e = 0; i < side; i++) {
    for (let j = 0; j <= i; j++, e++) {
      rows[e] = i;
      columns[e] = j;
    }
  }
  return { rows, columns };
}

/** Where each of `variables` lies in the support; −1 for one that is not in it. */
export function locate(variables: Int32Array, support: Int32Array): Int32Array {
  const places = new Map(Array.from(support, (variable, place) => [variable, place]));
  return variables.map((variable) => places.get(variable) ?? -1);
}

export function addParts(first: Part, second: Part): Part {
  const support = Int32Array.from(new Set([...first.support, ...second.support])).sort();
  const summands = [first, second].map((part) => ({
    part,
    places: locate(part.support, support),
    scratch: new Float64Array(part.support.length),
  }));
  const add = (out: Float64Array, write: (part: Part, scratch: Float64Array) => void) => {
    out.fill(0, 0, support.length);
    for (const { part, places, scratch } of summands) {
      write(part, scratch);
      for (let p = 0; p < places.length; p++) out[places[p]] += scratch[p];
    }
  };
  return {
    support,
    value: (x) => first.value(x) + second.value(x),
    gradient: (x, out) => add(out, (part, scratch) => part.gradient(x, scratch)),
    hessianProduct: (x, v, out) => add(out, (part, scratch) => part.hessianProduct(x, v, scratch)),
    hessianDiagonal:
      first.hessianDiagonal &&
      second.hessianDiagonal &&
      ((x, out) => add(out, (part, scratch) => part.hessianDiagonal?.(x, scratch))),
    rounding:
      first.rounding &&
      second.rounding &&
      ((x, out) => {
        let error = 0;
        add(out, (part, scratch) => {
          error += part.rounding?.(x, scratch) ?? 0;
        });
        return error;
      }),
    hessianEntries() {
      const [head, tail] = [first.hessianEntries(), second.hessianEntries()];
      const split = head.rows.length;
      const join = (field: 'rows' | 'columns') =>
        new Int32Array(split + tail.rows.length).map((_, e) =>
          e < split ? summands[0].places[head[field][e]] : summands[1].places[tail[field][e - split]],
        );
      return {
        rows: join('rows'),
        columns: join('columns'),
        values(x, out) {
          head.values(x, out.subarray(0, split));
          tail.values(x, out.subarray(split, split + tail.rows.length));
        },
      };
    },
  };
}
