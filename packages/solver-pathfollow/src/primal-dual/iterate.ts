import type { Answer } from '@cocp/core';
import type { Direction, NewtonSystem, StandardForm } from '@cocp/newton';
import { type LoadedForm, loadedOf, type Vectors } from '@cocp/newton/internal';

/** A point or a direction of the homogeneous model. */
export interface Point extends Direction {
  tau: number;
  kappa: number;
}

/** What the method needs besides, once a function is not quadratic. native/safeguards.ts has the reasons. */
export interface Safeguards {
  /** Moves x to a `margin` within the bounds, and evaluates there. */
  placeWithinBounds(margin: number): void;
  /** Before each factorisation. */
  prepare(): void;
  /** The least σ for the next step, given the estimate of the dual residual and the objective's size. */
  leastSigma(dual: number, size: number): number;
  /** Shortens a step. */
  limit(direction: Point, longest: number): number;
  /** After each step. It may find an answer that ends the run. */
  settle(): Answer | undefined;
  /** Whether a stalled run's best answer is a worse place to go on from than its last point. */
  isAstray(answer: Answer): boolean;
}

/** How many numbers a `Residuals` of newton/assembly/residuals.ts starts with. */
const FOUND = 13;

/** out = from + length · direction. */
export function moveAlong(vectors: Vectors, out: Point, from: Point, length = 0, direction?: Point): void {
  if (direction) vectors.setSum(out.all, from.all, length, direction.all);
  else vectors.setScaled(out.all, 1, from.all);
  out.tau = from.tau + length * (direction?.tau ?? 0);
  out.kappa = from.kappa + length * (direction?.kappa ?? 0);
}

/**
 * The current point of the homogeneous model, and what the loop needs to know there. With x̄ = x/τ, g(x) = Gx + Hf(x) − h0,
 * J = g′(x̄) and the objective's gradient c̄ at x̄, the residuals are
 *
 *     rx = τc̄ + Aᵀy + Jᵀz,    ry = Ax − τb,    rz = τg(x̄) + s.
 */
export class Iterate {
  readonly form: StandardForm;
  readonly loaded: LoadedForm;
  readonly vectors: Vectors;
  /** Whether there is a cone of matrices. Those problems often lack an interior, and need every digit of a direction. */
  readonly illConditioned: boolean;
  safeguards?: Safeguards;
  readonly point: Point;
  /** (rx, ry, 0, rz). */
  readonly residual: Float64Array;
  readonly rx: Float64Array;
  readonly ry: Float64Array;
  readonly rz: Float64Array;
  readonly xBar: Float64Array;
  readonly cBar: Float64Array;
  /** Each function's weight in the Lagrangian. */
  readonly weights: Float64Array;
  mu = 1;
  /** The form's objective, and the dual objective. */
  objective = 0;
  bound = 0;
  /** The largest entries of (ry, rz) and of rx. */
  primalResidual = 0;
  dualResidual = 0;
  /** The constraints' share of the Lagrangian, with tangents at x̄, is `conflict` + (Aᵀy + Jᵀz)·x, and `conflictSlope` is that slope's size. */
  conflict = 0;
  conflictSlope = 0;
  /** τ times the gap row's residual. */
  gap = 0;
  /** −c̄·x. */
  improvement = 0;
  /** The largest entries of x and of (y, z), and the latter's typical entry over the former's. */
  largestVariable = 0;
  largestMultiplier = 0;
  balance = 1;
  /** What the kernel finds, followed by the addresses of what it reads and writes. */
  private readonly record: Float64Array;

  constructor(readonly system: NewtonSystem) {
    this.form = system.form;
    this.loaded = loadedOf(system);
    this.vectors = this.loaded.vectors;
    this.illConditioned = this.form.groups.some(({ cone }) => cone.side !== undefined);
    this.point = this.createPoint();
    ({ all: this.residual, x: this.rx, y: this.ry, s: this.rz } = this.loaded.direction());
    this.xBar = this.loaded.vector(this.form.n);
    this.cBar = this.loaded.vector(this.form.n);
    this.weights = this.loaded.vector(this.form.weights.length);
    const { space, A, G, H, c, weights, b, h0 } = this.loaded;
    const { gradients, values } = system.functions;
    const data = [A, G, H, system.J, gradients, values, c, weights, b, h0];
    const parts = [...data, this.point.all, this.residual, this.xBar, this.cBar, this.weights];
    this.record = this.loaded.vector(FOUND + Math.ceil(parts.length / 2));
    for (let k = 0, first = space.addressOf(this.record) / 4 + 2 * FOUND; k < parts.length; k++)
      space.i32[first + k] = space.addressOf(parts[k]);
  }

  createPoint(): Point {
    const { all, x, y, z, s } = this.loaded.direction();
    return { all, x, y, z, s, tau: 1, kappa: 1 };
  }

  /** Scales the cones at the point. Returns false unless it is interior. */
  scale(): boolean {
    return this.system.cones.update(this.point.s, this.point.z);
  }

  /** Goes to a point, and scales and evaluates there. Returns false unless it is interior. */
  moveTo(point: Point): boolean {
    moveAlong(this.vectors, this.point, point);
    const interior = this.scale();
    this.evaluate();
    return interior;
  }

  /** Brings everything up to date after the point has moved. */
  evaluate(): void {
    this.vectors.setScaled(this.xBar, 1 / this.point.tau, this.point.x);
    this.system.moveTo(this.xBar);
    this.findResiduals();
  }

  /** τ times the gap row's linear part, along a direction. */
  gapRow({ all }: Direction): number {
    const { space } = this.loaded;
    const sum = this.vectors.kernels.gapRow(space.at(this.record), this.point.tau, space.at(all));
    space.settle();
    return sum;
  }

  /** Enough when x and τ have stayed where they were. */
  findResiduals(): void {
    const { record: found } = this;
    const { x, y, z, tau, kappa } = this.point;
    this.vectors.kernels.findResiduals(this.loaded.space.at(found), tau, kappa);
    this.objective = found[0];
    this.bound = found[1];
    this.conflict = found[2];
    this.conflictSlope = found[3];
    this.primalResidual = found[4];
    this.dualResidual = found[5];
    this.mu = found[6] / (this.system.cones.nu + 1);
    this.gap = found[7];
    this.improvement = found[8];
    this.largestVariable = found[9];
    this.largestMultiplier = found[10];
    this.balance = typical(found[12], y.length + z.length, tau) / typical(found[11], x.length, tau);
  }
}

const typical = (squares: number, count: number, tau: number) => Math.sqrt(squares / (count || 1)) + 1e-3 * tau;
