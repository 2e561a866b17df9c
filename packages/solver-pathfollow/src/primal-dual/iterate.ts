import { addProduct, addScaled, addTransposedProduct, dot, maxAbs, setScaled, zeros } from '@cocp/core/data';
import type { Direction, NewtonSystem, StandardForm } from '@cocp/newton';

/** A point or a direction of the homogeneous model. */
export interface Point extends Direction {
  tau: number;
  kappa: number;
}

export function createPoint(system: NewtonSystem): Point {
  const { all, x, y, z, s } = system.createDirection();
  return { all, x, y, z, s, tau: 1, kappa: 1 };
}

/** out = from + length · direction. */
export function moveAlong(out: Point, from: Point, length = 0, direction?: Point): void {
  if (out !== from) out.all.set(from.all);
  if (direction) addScaled(out.all, length, direction.all);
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
  /** Whether there is a cone of matrices. Those problems often lack an interior, and need every digit of a direction. */
  readonly illConditioned: boolean;
  readonly point: Point;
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

  constructor(readonly system: NewtonSystem) {
    this.form = system.form;
    this.illConditioned = this.form.groups.some(({ cone }) => cone.side !== undefined);
    this.point = createPoint(system);
    ({ x: this.rx, y: this.ry, s: this.rz } = system.createDirection());
    this.xBar = zeros(this.form.n);
    this.cBar = zeros(this.form.n);
    this.weights = zeros(this.form.weights.length);
  }

  /** Scales the cones at the point. Returns false unless it is interior. */
  scale(): boolean {
    return this.system.cones.update(this.point.s, this.point.z);
  }

  /** Goes to a point, and scales and evaluates there. Returns false unless it is interior. */
  moveTo(point: Point): boolean {
    moveAlong(this.point, point);
    const interior = this.scale();
    this.evaluate();
    return interior;
  }

  /** Brings everything up to date after the point has moved. */
  evaluate(): void {
    const { system, rx, ry, rz, xBar, cBar, weights } = this;
    const { A, b, G, H, h0, c, weights: omega } = this.form;
    const { x, y, z, s, tau, kappa } = this.point;
    const { values, gradients } = system.functions;
    setScaled(xBar, 1 / tau, x);
    system.moveTo(xBar);

    setScaled(ry, -tau, b);
    addProduct(A, x, ry);
    for (let i = 0; i < rz.length; i++) rz[i] = s[i] - tau * h0[i];
    addProduct(G, x, rz);
    addProduct(H, values, rz, tau);
    addTransposedProduct(system.J, z, rx.fill(0));
    this.conflict = -dot(b, y) - dot(h0, z);
    if (system.J !== G) {
      // (J − G)ᵀz is the functions' share of the slope. c̄ serves as scratch space.
      cBar.set(rx);
      addTransposedProduct(G, z, cBar, -1);
      this.conflict -= dot(cBar, xBar);
    }
    addTransposedProduct(A, y, rx);
    this.conflictSlope = maxAbs(rx);

    cBar.set(c);
    weights.fill(0);
    addTransposedProduct(H, z, weights);
    this.objective = dot(c, xBar) + dot(omega, values);
    let objectiveIntercept = 0;
    for (let j = 0; j < weights.length; j++) {
      this.conflict += weights[j] * values[j];
      weights[j] = omega[j] + Math.max(0, weights[j]) / tau;
      if (omega[j] === 0) continue;
      objectiveIntercept += omega[j] * values[j];
      for (let p = gradients.starts[j], end = gradients.starts[j + 1]; p < end; p++) {
        cBar[gradients.indices[p]] += omega[j] * gradients.values[p];
        objectiveIntercept -= omega[j] * gradients.values[p] * xBar[gradients.indices[p]];
      }
    }
    addScaled(rx, tau, cBar);

    this.bound = objectiveIntercept + this.conflict / tau;
    this.mu = (dot(s, z) + tau * kappa) / (system.cones.nu + 1);
    this.primalResidual = Math.max(maxAbs(ry), maxAbs(rz));
    this.dualResidual = maxAbs(rx);
  }
}
