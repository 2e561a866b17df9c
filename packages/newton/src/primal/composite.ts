import type { StructureCache } from '@cocp/core';
import { addProduct, addScaled, addTransposedProduct, dot, maxAbs, setScaled } from '@cocp/core/data';
import { raiseRows } from '@cocp/core/internal';
import type { StandardForm } from '../form/standard-form.js';
import { Ledger } from '../recovery/ledger.js';
import type { Direction } from '../system/block.js';
import { NewtonSystem } from '../system/newton-system.js';
import { finish } from '../system/pieces.js';
import { Regulator } from '../system/regulator.js';
import { minimise } from './minimise.js';
import { Refiner } from './refiner.js';

/** A line search ends when its bracket is flat to within this share of the decrease. */
const FLAT = 0.02;
/** A direction that leaves Ax = b by this share of its length may do so only by the second share of x. */
const NOISE = 1e-8;
const MOST_DRIFT = 1e-11;
const DRIFTED = 1e-14;
/** A line search stretches a direction's rounding errors, so a null space needs more regularisation than otherwise. */
const HOLDING = 100;
const ACCURATE = 1e-12;
const POOR = 1e-9;
const HARMLESS = 1e-6;

/** Where a line search ended. */
export interface Landing {
  readonly x: Float64Array;
  /** The barrier there. */
  readonly value: number;
  /** How much c·x changed. */
  readonly change: number;
}

/**
 * The composite barrier f(x) = F(p(x)) of a form with a linear objective, where p(x) = h0 − Gx − Hf(x).
 * `expand` finds the two Newton directions that every primal step is made of. Inverses are taken in the null space of A.
 */
export class CompositeBarrier {
  readonly system: NewtonSystem;
  readonly nu: number;
  /** The point of the last expansion, with p(x) and −∇F(p(x)). */
  readonly x: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  /** −∇F·h_j, the weight of each function's Hessian in ∇²f. */
  readonly weights: Float64Array;
  /** −∇²f⁻¹c and −∇²f⁻¹∇f, each with the change it brings to p and −∇F, and its multipliers of Ax = b. */
  readonly descent: Direction;
  readonly centring: Direction;
  /** The products of c and g = ∇f in the norm of ∇²f⁻¹. */
  readonly products = { cc: 0, cg: 0, gg: 0 };
  value = Infinity;
  objective = 0;
  /** The relative residual of the two solves. It is large when ∇²f is singular along c. */
  error = 0;
  /** What that residual is worth in objective, at points of x's size. */
  doubt = 0;
  private slopes = [0, 0];
  private readonly regulator: Regulator;
  private readonly refiner: Refiner;
  private readonly trial: { x: Float64Array; slack: Float64Array; values: Float64Array };
  private readonly scaled: { slack: Float64Array; dual: Float64Array; weights: Float64Array };

  constructor(form: StandardForm, lambdas: Float64Array, cache?: StructureCache);
  /** @internal */
  constructor(form: StandardForm, lambdas: Float64Array, cache: StructureCache | undefined, ledger: Ledger);
  constructor(
    readonly form: StandardForm,
    /** Each function's λ. */
    readonly lambdas: Float64Array,
    cache?: StructureCache,
    ledger = new Ledger(),
  ) {
    this.system = new NewtonSystem(form, cache, HOLDING);
    this.regulator = new Regulator(this.system, ledger);
    this.nu = this.system.cones.nu;
    const rows = () => new Float64Array(form.h0.length);
    this.x = new Float64Array(form.n);
    [this.slack, this.dual] = [rows(), rows()];
    this.weights = new Float64Array(form.functions.length);
    [this.descent, this.centring] = [this.system.createDirection(), this.system.createDirection()];
    this.refiner = new Refiner(this.system, this.x);
    this.trial = { x: this.x.slice(), slack: rows(), values: this.weights.slice() };
    this.scaled = { slack: rows(), dual: rows(), weights: this.weights.slice() };
  }

  /** f(x), or Infinity unless x is strictly feasible. */
  valueAt(x: Float64Array): number {
    const { values, slack } = this.trial;
    this.system.functions.valuesAt(x, values);
    writeSlack(this.form, x, values, slack);
    return maxAbs(slack) < Infinity ? this.system.cones.value(slack) : Infinity;
  }

  /**
   * Moves to x and factors μ∇²f, which is as well scaled as a primal–dual system when μ is near the path's parameter.
   * Returns false on a numerical breakdown.
   */
  expand(x: Float64Array, mu: number): boolean {
    const { system, form, scaled, products } = this;
    this.x.set(x);

    system.moveTo(x);
    writeSlack(form, x, system.functions.values, this.slack);
    this.value = system.cones.value(this.slack);
    this.objective = dot(form.c, x);
    // ∇²F(p/r) = r²∇²F(p), and a power of two changes no digits.
    const root = 2 ** Math.round(Math.log2(mu) / 2);
    const scale = root * root;
    setScaled(scaled.slack, 1 / root, this.slack);
    if (!(this.value < Infinity && system.cones.updatePrimal(scaled.slack, scaled.dual))) return false;
    setScaled(this.dual, 1 / root, scaled.dual);
    addTransposedProduct(form.H, this.dual, this.weights.fill(0));
    setScaled(scaled.weights, scale, this.weights);

    const error = finish(this.regulator.factor(scaled.weights, () => this.solve(root), ACCURATE));
    // A larger residual means that the equations have no solution, which more digits do not mend.
    if (error <= HARMLESS && this.regulator.raisePrecision({ solveError: error / POOR })) return this.expand(x, mu);
    return error < Infinity && Number.isFinite(products.cc + products.cg + products.gg);
  }

  /** The squared Newton decrement of c·x/μ + f. */
  decrement(mu: number): number {
    const { cc, cg, gg } = this.products;
    return Math.max(0, (cc / mu + 2 * cg) / mu + gg);
  }

  /** The least of those over all μ > 0. */
  get leastDecrement(): number {
    const { cc, cg, gg } = this.products;
    return cg < 0 && cc > 0 ? gg - (cg * cg) / cc : gg;
  }

  /** x + a·descent + b·centring. The array is reused. */
  along(a: number, b: number): Float64Array {
    const { x } = this.trial;
    for (let i = 0; i < x.length; i++) x[i] = this.x[i] + (a * this.descent.x[i] + b * this.centring.x[i]);
    return x;
  }

  /** c·(a·descent + b·centring). */
  slope(a: number, b: number): number {
    return a * this.slopes[0] + b * this.slopes[1];
  }

  /** Minimises cost(change in c·x) + f along a·descent + b·centring. Returns undefined when no step lowers it. */
  search(a: number, b: number, cost: (change: number) => number, guess = 1): Landing | undefined {
    const slope = this.slope(a, b);
    const furthest = this.furthest(a, b);
    const rise = (t: number) => {
      const price = t <= furthest ? cost(t * slope) : Infinity;
      return price < Infinity ? price + (this.valueAt(this.along(t * a, t * b)) - this.value) : Infinity;
    };
    const { at, value } = minimise(rise, guess, (best) => FLAT * Math.min(1, Math.abs(best)));
    if (!(value < 0)) return undefined;
    const change = at * slope;
    return { x: this.along(at * a, at * b).slice(), value: this.value + value - cost(change), change };
  }

  /** Where the equalities leave no room, a direction is only rounding error, which a line search would stretch off Ax = b. */
  private furthest(a: number, b: number): number {
    const direction = this.descent.x.map((value, i) => a * value + b * this.centring.x[i]);
    const drift = new Float64Array(this.form.b.length);
    addProduct(this.form.A, direction, drift);
    const rate = maxAbs(drift);
    return rate > NOISE * maxAbs(direction) ? (MOST_DRIFT * Math.max(1, maxAbs(this.x))) / rate : Infinity;
  }

  /** @internal Takes x back to Ax = b, in place. The rounding errors of long steps would stay with it when it comes back in. */
  restoreEqualities(x: Float64Array): void {
    const excess = this.form.b.slice();
    addProduct(this.form.A, x, excess, -1);
    const terms = raiseRows(this.form.A, x, this.form.b.map(Math.abs));
    if (!excess.some((value, i) => Math.abs(value) > DRIFTED * terms[i])) return;
    const moved = x.slice();
    addScaled(moved, 1, this.refiner.leastChange(excess));
    if (Math.abs(this.valueAt(moved) - this.valueAt(x)) <= FLAT) x.set(moved);
  }

  /** A Newton step with line minimisation on c·x/μ + f. */
  centre(mu: number): Landing | undefined {
    return this.search(1 / mu, 1, (change) => change / mu, 1 / (1 + Math.sqrt(this.decrement(mu)) / 4));
  }

  /** Finds both directions from the factors of root²·∇²f, and returns the error. */
  private solve(root: number): number {
    const { descent, centring, refiner, products, form } = this;
    const scale = root * root;
    const first = refiner.solve(1, 0, descent);
    // ∇f enters through the cones' rows, where it is small. Added up as Jᵀz it would swamp the other equations.
    const second = refiner.solve(0, root, centring);
    for (const part of [descent.x, descent.s]) setScaled(part, scale, part);
    for (const part of [centring.y, centring.z]) setScaled(part, 1 / scale, part);
    addScaled(centring.z, -1, this.dual);

    // As sums of squares, the products keep their digits near the boundary, where ∇f·d would cancel.
    products.cc = Math.max(0, dot(first.curvature, descent.x) - dot(descent.z, descent.s));
    products.cg = dot(first.curvature, centring.x) - dot(descent.z, centring.s);
    products.gg = Math.max(0, dot(second.curvature, centring.x) / scale - dot(centring.z, centring.s));
    // c's share in the range of Aᵀ would only multiply the rounding in A d.
    const reduced = form.c.slice();
    addTransposedProduct(form.A, descent.y, reduced);
    this.slopes = [dot(reduced, descent.x), dot(reduced, centring.x)];

    this.doubt =
      (maxAbs(this.x) || 1) * first.residual.reduce((sum, r, i) => sum + Math.abs(r) + Math.abs(second.residual[i]), 0);
    this.error = Math.max(first.error, second.error);
    return Number.isNaN(this.error) ? Infinity : this.error;
  }
}

/** out = p(x), given the functions' values. */
export function writeSlack({ h0, G, H }: StandardForm, x: Float64Array, values: Float64Array, out: Float64Array): void {
  out.set(h0);
  addProduct(G, x, out, -1);
  addProduct(H, values, out, -1);
}
