import type { ConvexFunction, HessianEntries } from '@cocp/core';
import { triangleIndex } from '@cocp/core/data';
import { quadratic } from '@cocp/fn-quadratic';
import { fullTriangle, type Part, UNIT_ROUNDOFF } from './part.js';

/** amplitude·sin(a·x + b), where a has the given values at the given places of the support. */
export interface Wave {
  readonly amplitude: number;
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly b: number;
}

/** A plain sum serves for a phase whose constant is below this. */
const SMALL_PHASE = 2 ** 9;

export class Waves implements Part {
  private readonly affines = new Map<Wave, ConvexFunction>();

  constructor(
    readonly support: Int32Array,
    private readonly waves: readonly Wave[],
  ) {}

  value(x: Float64Array): number {
    return this.waves.reduce((sum, wave) => sum + wave.amplitude * Math.sin(this.phase(wave, x)), 0);
  }

  gradient(x: Float64Array, out: Float64Array): void {
    this.combine(out, (wave) => wave.amplitude * Math.cos(this.phase(wave, x)));
  }

  hessianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    this.combine(out, (wave) => this.curvature(wave, x) * this.along(wave, v));
  }

  hessianDiagonal(x: Float64Array, out: Float64Array): void {
    out.fill(0, 0, this.support.length);
    for (const wave of this.waves) {
      const curvature = this.curvature(wave, x);
      for (let p = 0; p < wave.places.length; p++) out[wave.places[p]] += curvature * wave.values[p] ** 2;
    }
  }

  /** An error in the phase moves its sine and cosine by no more than itself, and never by more than 2. */
  rounding(x: Float64Array, out: Float64Array): number {
    out.fill(0, 0, this.support.length);
    let total = 0;
    for (const { amplitude, places, values, b } of this.waves) {
      let terms = 1 + Math.abs(b);
      for (let p = 0; p < places.length; p++) terms += Math.abs(values[p] * x[this.support[places[p]]]);
      const error = Math.abs(amplitude) * Math.min(2, UNIT_ROUNDOFF * terms);
      for (let p = 0; p < places.length; p++) out[places[p]] += error * Math.abs(values[p]);
      total += error;
    }
    return total;
  }

  /** Each wave gets its own entries, unless one shared triangle is smaller. */
  hessianEntries(): HessianEntries {
    const side = this.support.length;
    const count = this.waves.reduce((sum, { places }) => sum + (places.length * (places.length + 1)) / 2, 0);
    const shared = count >= (side * (side + 1)) / 2;
    const { rows, columns } = shared ? fullTriangle(side) : this.separateTriangles(count);
    const values = (x: Float64Array, out: Float64Array) => {
      out.fill(0, 0, rows.length);
      let next = 0;
      for (const wave of this.waves) {
        const { places, values: a } = wave;
        const curvature = this.curvature(wave, x);
        for (let p = 0; p < a.length; p++) {
          const first = triangleIndex(places[p], 0);
          for (let q = 0; q <= p; q++) out[shared ? first + places[q] : next++] += curvature * a[p] * a[q];
        }
      }
    };
    return { rows, columns, values };
  }

  private separateTriangles(count: number): Pick<HessianEntries, 'rows' | 'columns'> {
    const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
    let next = 0;
    for (const { places } of this.waves) {
      for (let p = 0; p < places.length; p++) {
        rows.fill(places[p], next, next + p + 1);
        columns.set(places.subarray(0, p + 1), next);
        next += p + 1;
      }
    }
    return { rows, columns };
  }

  private curvature(wave: Wave, x: Float64Array): number {
    return -wave.amplitude * Math.sin(this.phase(wave, x));
  }

  /** An affine `quadratic` keeps its digits where the terms cancel. */
  private phase(wave: Wave, x: Float64Array): number {
    const { places, values, b } = wave;
    if (Math.abs(b) < SMALL_PHASE) return this.along(wave, x) + b;
    let affine = this.affines.get(wave);
    if (!affine) {
      affine = quadratic({
        a: { entries: Array.from(values, (value, p) => [this.support[places[p]], value] as const) },
        b,
      });
      this.affines.set(wave, affine);
    }
    return affine.value(x);
  }

  private along({ places, values }: Wave, x: Float64Array): number {
    let sum = 0;
    for (let p = 0; p < places.length; p++) sum += values[p] * x[this.support[places[p]]];
    return sum;
  }

  /** out = Σ weight·a. */
  private combine(out: Float64Array, weightOf: (wave: Wave) => number): void {
    out.fill(0, 0, this.support.length);
    for (const wave of this.waves) {
      const weight = weightOf(wave);
      for (let p = 0; p < wave.places.length; p++) out[wave.places[p]] += weight * wave.values[p];
    }
  }
}
