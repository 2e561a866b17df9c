import type { RightSide } from '@cocp/newton';
import type { Iterate, Point } from './iterate.js';

/** A step is examined when τ loses this share of itself. */
const FALL = 0.3;
/** Growth of the weights in one step: worth expecting next time; the most that may come unexpected; the most ever. */
const NOTABLE_GROWTH = 1.5;
const SURPRISE = 2;
const MOST_GROWTH = 30;

/**
 * What quadratic terms add to a step. Along a direction with θ = dτ/τ, v = dx − θx and δ_j = h_j·(dz − θz)/τ, a step α
 * moves x̄ by βv/τ and the weights w_j by βδ_j, where β = α/(1 + αθ). The residuals then miss their linear forecast by exactly
 *
 *     αβ Σ δ_j Q_j v  in rx,    αβ ½ Σ (vᵀQ_j v) h_j/τ  in rz.
 *
 * While τ is steady the corrector takes these away. When τ falls, as on the way to a certificate, β is large and the weights grow
 * many times over, so a Newton step with today's weights overshoots. Then the Hessian is formed with the weights that are expected
 * after the step, and the step is held to that expectation.
 */
export class Curvature {
  /** The weights for the Newton system. */
  readonly weights: Float64Array;
  private readonly v: Float64Array;
  private readonly bent: Float64Array;
  private readonly changes: Float64Array;
  private readonly forms: Float64Array;
  /** The factor by which the constraints' weights are expected to grow in this step, and in the next. */
  private growth = 1;
  private nextGrowth = 1;

  constructor(private readonly iterate: Iterate) {
    const { n, weights } = iterate.form;
    const vector = (length: number) => iterate.loaded.vector(length);
    [this.v, this.bent] = [vector(n), vector(n)];
    [this.weights, this.changes, this.forms] = [vector(weights.length), vector(weights.length), vector(weights.length)];
  }

  /** Sets `weights` for the current iterate. */
  prepare(): void {
    const { weights, form } = this.iterate;
    this.growth = this.nextGrowth;
    this.iterate.safeguards?.prepare();
    for (let j = 0; j < weights.length; j++)
      this.weights[j] = form.weights[j] + this.growth * (weights[j] - form.weights[j]);
  }

  #measure(direction: Point): void {
    const { v, changes } = this;
    const { system, point, vectors, loaded: form } = this.iterate;
    const theta = direction.tau / point.tau;
    vectors.setSum(v, direction.x, -theta, point.x);
    vectors.addTransposedProduct(form.H, direction.z, changes.fill(0), 1 / point.tau);
    for (let j = 0; j < changes.length; j++) changes[j] -= theta * (this.iterate.weights[j] - form.weights[j]);
    system.functions.bend(v, changes, this.forms, this.bent.fill(0));
  }

  /** Moves the predictor's second-order terms to the right-hand side, and returns the gap row's term, times τ. */
  correct(predictor: Point, right: RightSide): number {
    const { point, weights, vectors, loaded: form } = this.iterate;
    // With other functions the terms are not exact, and far from the solution they mislead.
    if (this.iterate.safeguards) return 0;
    this.#measure(predictor);
    if (this.growth === 1) vectors.addScaled(right.x, -1, this.bent);
    vectors.addProduct(form.H, this.forms, right.s, -0.5 / point.tau);
    return (vectors.dot(weights, this.forms) + vectors.dot(form.weights, this.forms)) / 2;
  }

  /** Shortens a step as far as the functions ask. */
  limit(direction: Point, length: number): number {
    const held = this.#holdGrowth(direction, length);
    return this.iterate.safeguards?.limit(direction, held) ?? held;
  }

  /** Shortens a step during which the fall of τ would make the weights grow more than expected. */
  #holdGrowth(direction: Point, length: number): number {
    const { point, weights, vectors, loaded: form } = this.iterate;
    const theta = direction.tau / point.tau;
    this.nextGrowth = 1;
    if (!(length * theta < -FALL && form.H.values.length > 0)) return length;
    this.#measure(direction);
    // The weights' relative change per unit of β, averaged by curvature along v, as far as τ accounts for it.
    const rate = Math.min(
      -theta,
      vectors.dot(this.changes, this.forms) /
        (vectors.dot(weights, this.forms) - vectors.dot(form.weights, this.forms)),
    );
    const wanted = 1 + (rate * length) / (1 + length * theta);
    if (wanted > NOTABLE_GROWTH) this.nextGrowth = Math.min(MOST_GROWTH, wanted);
    const allowed = this.growth === 1 ? SURPRISE : this.growth;
    if (!(wanted > allowed)) return length;
    const beta = (allowed - 1) / rate;
    return beta / (1 - beta * theta);
  }
}
