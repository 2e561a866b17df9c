import type { SparseMatrix } from '@cocp/core';
import { copyOf, integers, integersOf, zeros } from '@cocp/core/data';
import type { StandardForm } from '../form/standard-form.js';
import type { Batch, Entries } from './batch.js';
import type { Member } from './dense-quadratics.js';
import { Residuals } from './residuals.js';

/** A square of at most this many variables joins Q. A longer one gets a row of the Newton system, which keeps that sparse. */
const SHORT_SQUARE = 12;

/** Quadratics with sparse or low-rank data. A "slot" is a place in the gradients' values: one variable of one function. */
export class SparseQuadratics implements Batch {
  readonly entries: Entries;
  readonly squares: SparseMatrix;
  /** The first `plain` have no offset. The others use Q_j only as a Hessian, and get their values from `residuals`. */
  private readonly members: readonly Member[];
  private readonly plain: number;
  private readonly residuals: Residuals | undefined;
  private readonly a: Float64Array;
  /** Entries of all the Q_j, member after member, with the slots of their row and column. */
  private readonly q: Float64Array;
  private readonly rowSlots: Int32Array;
  private readonly columnSlots: Int32Array;
  private readonly firstEntry: Int32Array;
  /** The long squares, without their weights. */
  private readonly c: Float64Array;
  private readonly squareSlots: Int32Array;
  private readonly firstSquare: Int32Array;
  /** Q_j x by slot. */
  private readonly products: Float64Array;

  constructor(
    form: StandardForm,
    private readonly gradients: SparseMatrix,
    given: readonly Member[],
  ) {
    const shifted = given.filter(({ offset }) => offset);
    const members = shifted.length > 0 ? [...given.filter(({ offset }) => !offset), ...shifted] : given;
    this.members = members;
    this.plain = members.length - shifted.length;
    this.residuals = shifted.length > 0 ? new Residuals(form, gradients, shifted) : undefined;
    const scale = (slot: number) => form.scales.columns[gradients.indices[slot]];
    const [q, rowSlots, columnSlots, c, squareSlots, starts]: number[][] = [[], [], [], [], [], [0]];
    const addEntry = (rowSlot: number, columnSlot: number, value: number) => {
      q.push(value * scale(rowSlot) * scale(columnSlot));
      rowSlots.push(rowSlot);
      columnSlots.push(columnSlot);
    };
    this.a = zeros(gradients.values.length);
    this.products = zeros(gradients.values.length);
    this.firstEntry = integers(members.length + 1);
    this.firstSquare = integers(members.length + 1);
    members.forEach(({ j, Q, squares, a }, m) => {
      const base = gradients.starts[j];
      for (let p = 0; p < a.length; p++) this.a[base + p] = a[p] * scale(base + p);
      for (let column = 0; Q && column < Q.columns; column++) {
        for (let p = Q.starts[column]; p < Q.starts[column + 1]; p++)
          addEntry(base + Q.indices[p], base + column, Q.values[p]);
      }
      for (let r = 0; squares && r < squares.columns; r++) {
        const { indices, values } = squares;
        const [start, end] = [squares.starts[r], squares.starts[r + 1]];
        const long = end - start > SHORT_SQUARE;
        for (let p = start; p < end; p++) {
          if (long) {
            c.push(values[p] * scale(base + indices[p]));
            squareSlots.push(base + indices[p]);
          } else for (let t = p; t < end; t++) addEntry(base + indices[t], base + indices[p], values[t] * values[p]);
        }
        if (long) starts.push(c.length);
      }
      this.firstEntry[m + 1] = q.length;
      this.firstSquare[m + 1] = starts.length - 1;
    });
    [this.q, this.c] = [copyOf(q), copyOf(c)];
    [this.rowSlots, this.columnSlots, this.squareSlots] = [rowSlots, columnSlots, squareSlots].map((slots) =>
      integersOf(slots),
    );
    const variablesOf = (slots: number[]) => integersOf(slots.map((slot) => gradients.indices[slot]));
    this.entries = {
      rows: variablesOf(rowSlots),
      columns: variablesOf(columnSlots),
      values: zeros(q.length),
    };
    this.squares = {
      rows: form.n,
      columns: starts.length - 1,
      starts: integersOf(starts),
      indices: variablesOf(squareSlots),
      values: zeros(c.length),
    };
  }

  /** Sets `products` for the first `count` members. */
  private multiply(x: Float64Array, count: number): void {
    const { q, c, rowSlots, columnSlots, squareSlots, products } = this;
    const { rows, columns } = this.entries;
    const { starts, indices } = this.squares;
    products.fill(0);
    for (let e = 0, end = this.firstEntry[count]; e < end; e++) {
      products[rowSlots[e]] += q[e] * x[columns[e]];
      if (rows[e] !== columns[e]) products[columnSlots[e]] += q[e] * x[rows[e]];
    }
    for (let r = 0, end = this.firstSquare[count]; r < end; r++) {
      let projection = 0;
      for (let p = starts[r]; p < starts[r + 1]; p++) projection += c[p] * x[indices[p]];
      for (let p = starts[r]; p < starts[r + 1]; p++) products[squareSlots[p]] += c[p] * projection;
    }
  }

  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { products, a } = this;
    const { starts, indices, values: gradients } = this.gradients;
    this.multiply(x, this.plain);
    for (const { j, b } of this.members) {
      let value = 0;
      for (let p = starts[j]; p < starts[j + 1]; p++) {
        value += (products[p] / 2 + a[p]) * x[indices[p]];
        if (withGradients) gradients[p] = products[p] + a[p];
      }
      values[j] = value + b;
    }
    this.residuals?.add(x, values, withGradients);
  }

  weigh(w: Float64Array): void {
    const { q, c, firstEntry, firstSquare, entries, squares } = this;
    for (let m = 0; m < this.members.length; m++) {
      const weight = w[this.members[m].j];
      for (let e = firstEntry[m]; e < firstEntry[m + 1]; e++) entries.values[e] = weight * q[e];
      const root = Math.sqrt(Math.max(0, weight));
      for (let p = squares.starts[firstSquare[m]]; p < squares.starts[firstSquare[m + 1]]; p++)
        squares.values[p] = root * c[p];
    }
  }

  bend(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void {
    const { products } = this;
    const { starts, indices } = this.gradients;
    this.multiply(v, this.members.length);
    for (const { j } of this.members) {
      let form = 0;
      for (let p = starts[j]; p < starts[j + 1]; p++) {
        form += products[p] * v[indices[p]];
        out[indices[p]] += w[j] * products[p];
      }
      forms[j] = form;
    }
  }
}
