import type { Direction, NewtonSystem, RightSide } from '@cocp/newton';
import { asRightSide, type Pieces, type Regulator, ScalarScaling } from '@cocp/newton/internal';
import { Curvature } from './curvature.js';
import { type Iterate, moveAlong, type Point } from './iterate.js';
import type { LineSearch } from './line-search.js';

// The error of a solve adds to the residuals, so it need only be a share of them.
const ACCURACY = 1e-2;
const ILL_CONDITIONED_ACCURACY = 1e-5;
/** The most that would do: for a solve with fresh factors, and for the finished direction. */
const POOR = 0.1;
const SPOILT = 0.3;
const MOST_CORRECTIONS = 2;
/** The step that a further corrector aims for. */
const longer = (length: number) => Math.min(1, 1.5 * length + 0.1);
/** Centrality correctors pay when a factorisation takes this many flops for each entry. They aim within a factor SPREAD of σμ. */
const DEAR = 10;
const SPREAD = 4;
/** Residuals below this share of the tolerance are as good as 0, until a run that has reached them goes on. */
const FLOOR = 1e-3;
/** A Schur complement's error within this many floors calls for no more digits. */
const HARMLESS = 100;

/**
 * Newton directions of the homogeneous model.
 *
 * The model is invariant under scaling, so a direction is written as θ·(x, y, z, s) + u with θ = dτ/τ. Then u solves the ordinary
 * Newton system with only residuals on the right, and no large terms cancel late in a solve.
 * u is linear in θ, u = u₀ + θ·u₁, and the model's last row, for the gap, fixes θ.
 */
export class Directions {
  readonly curvature: Curvature | undefined;
  /** The residual that this iteration's solves may leave. */
  private accuracy = 0;
  /** The largest that one of them has left. */
  private error = 0;
  private readonly system: NewtonSystem;
  private floor: number;
  readonly right: RightSide;
  /** The same four vectors, end to end. */
  private readonly wholeRight: Float64Array;
  /** The centring target for μ = 0, which is r = −z. */
  private readonly affineTarget: Float64Array;
  /** W rz, and W times the current right-hand side, on the eliminated rows. */
  private readonly weightedResidual: Float64Array;
  private readonly weighted: Float64Array;
  private readonly u1: Direction;
  private trial?: Point;
  private predictor?: Point;
  /** The gap row's coefficient of θ, times τ. */
  private gapPivot = 0;
  /** The last corrector's right-hand sides in the rows of τ and κ. */
  private gap = 0;
  private centring = 0;

  constructor(
    private readonly iterate: Iterate,
    private readonly regulator: Regulator,
    tolerance: number,
  ) {
    const { system, form } = iterate;
    this.system = system;
    this.floor = FLOOR * tolerance;
    this.curvature = form.weights.length > 0 ? new Curvature(iterate) : undefined;
    const right = iterate.loaded.direction();
    this.right = asRightSide(right);
    this.wholeRight = right.all;
    this.u1 = iterate.loaded.direction();
    this.affineTarget = iterate.loaded.vector(form.h0.length);
    this.weightedResidual = iterate.loaded.vector(system.eliminates ? form.h0.length : 0);
    this.weighted = iterate.loaded.vector(this.weightedResidual.length);
  }

  /** Factors at the current iterate and solves for u₁. Returns false on a breakdown. */
  *factor(): Pieces<boolean> {
    const { system, iterate, right, curvature } = this;
    const { vectors } = iterate;
    const { tau, kappa } = iterate.point;
    if (Math.max(iterate.primalResidual, iterate.dualResidual) < 10 * this.floor * tau) this.floor /= 10;
    // A Schur complement's errors go to the dual residual. Rows that are already met need only keep ahead of μ.
    const residual = system.eliminates ? iterate.dualResidual : Math.min(iterate.primalResidual, iterate.dualResidual);
    const smallest = Math.max(residual, (FLOOR * iterate.mu) / tau, this.floor * tau);
    const level = Math.min(iterate.mu / tau, smallest);
    this.accuracy = (iterate.illConditioned ? ILL_CONDITIONED_ACCURACY : ACCURACY) * level;

    system.cones.target(0, undefined, this.affineTarget);
    system.weigh(iterate.rz, this.weightedResidual);
    this.#setResiduals(1);
    vectors.setScaled(right.target, 2, this.affineTarget);
    curvature?.prepare();
    const solve = () => system.solveReduced(right, this.weighted, this.u1, false, this.accuracy);
    this.error = yield* this.regulator.factor((curvature ?? iterate).weights, solve, POOR * level, iterate.balance);
    if (this.error === Infinity) return false;
    this.gapPivot = iterate.gap - 2 * tau * kappa + this.#gapRow(this.u1);
    return Number.isFinite(this.gapPivot);
  }

  /** The direction that aims at μ = 0 and no residuals. */
  predict(out: Point): void {
    const { tau, kappa } = this.iterate.point;
    this.#setResiduals(1);
    this.iterate.vectors.setScaled(this.right.target, 1, this.affineTarget);
    this.#solve(-this.iterate.gap, -tau * kappa, out, false);
  }

  /**
   * The direction that aims at σμ and removes a `share` of the residuals, corrected by the second-order terms along `predictor`.
   * Returns its error, over the most that would do.
   */
  correct(sigma: number, predictor: Point | undefined, out: Point, share = 1 - sigma): number {
    const { iterate, system, right, curvature } = this;
    const { tau, kappa } = iterate.point;
    this.#setResiduals(share);
    system.cones.target(sigma * iterate.mu, predictor && { ds: predictor.s, dz: predictor.z }, right.target);
    let gap = (sigma - 1) * iterate.gap;
    if (predictor && curvature) {
      gap -= curvature.correct(predictor, right);
      system.weigh(right.s, this.weighted);
    }
    const centring = sigma * iterate.mu - tau * kappa - (predictor ? predictor.tau * predictor.kappa : 0);
    this.gap = gap;
    this.centring = centring;
    return this.#solve(gap, centring, out, true) / SPOILT;
  }

  /**
   * Gondzio's correctors. A few products sᵢzᵢ far from the rest cut a step short, so aim again, with those of a longer step brought
   * nearer to σμ. Returns the new length.
   */
  correctCentrality(sigma: number, direction: Point, from: number, search: LineSearch): number {
    const { system, iterate, right } = this;
    const { groups } = system.cones;
    const { flops = 0, values } = system.matrix.factors;
    const scalars = groups[0]?.scaling;
    if (!(scalars instanceof ScalarScaling && groups.length === 1 && flops >= DEAR * values.length)) return from;
    const aim = Math.max(sigma, 0.1) * iterate.mu;
    return this.#lengthen(direction, from, search, (length, trial) => {
      const steps = { ds: direction.s, dz: direction.z };
      scalars.evenProducts(steps, longer(length), aim / SPREAD, SPREAD * aim, right.target);
      this.#solve(this.gap, this.centring, trial, true);
    });
  }

  /** Takes the second-order terms from the direction itself. Returns the new length. */
  correctAgain(sigma: number, direction: Point, from: number, search: LineSearch): number {
    this.predictor ??= this.iterate.createPoint();
    const { predictor } = this;
    return this.#lengthen(direction, from, search, (length, trial) => {
      // Scaling a predictor by √α gives the terms that a step α would meet.
      const scale = Math.sqrt(longer(length));
      this.iterate.vectors.setScaled(predictor.all, scale, direction.all);
      [predictor.tau, predictor.kappa] = [scale * direction.tau, scale * direction.kappa];
      this.correct(sigma, predictor, trial);
    });
  }

  /** Replaces the direction by what `improve` writes, for as long as that lengthens its step. */
  #lengthen(direction: Point, from: number, search: LineSearch, improve: (length: number, out: Point) => void): number {
    let length = from;
    for (let count = 0; count < MOST_CORRECTIONS && length < 0.9; count++) {
      this.trial ??= this.iterate.createPoint();
      improve(length, this.trial);
      const next = search.longest(this.trial);
      if (!(next > length)) break;
      moveAlong(this.iterate.vectors, direction, this.trial);
      length = next;
    }
    return length;
  }

  /** It clears the centring target. */
  #setResiduals(share: number): void {
    const { vectors, residual } = this.iterate;
    vectors.setScaled(this.wholeRight, -share, residual);
    if (this.system.eliminates) vectors.setScaled(this.weighted, -share, this.weightedResidual);
  }

  /** τ times the gap row's linear part, at a solution u of the current right-hand side. */
  #gapRow(u: Direction): number {
    const { iterate, right, weightedResidual } = this;
    const { rz, vectors } = iterate;
    const { s, z } = iterate.point;
    let sum = iterate.gapRow(u);
    // On the eliminated rows dz = r − W ds is not formed yet, but W s = z and W rz are known.
    for (const { group } of this.system.matrix.eliminated) {
      const dot = (a: Float64Array, b: Float64Array) => vectors.dot(group.part(a), group.part(b));
      sum += dot(s, right.target) - dot(rz, right.target) - dot(z, u.s) + dot(weightedResidual, u.s);
    }
    return sum;
  }

  /** `gap` is the gap row's right-hand side times τ, and `centring` that of τ dκ + κ dτ. Returns the error, relative to the residuals. */
  #solve(gap: number, centring: number, out: Point, polish: boolean): number {
    const { system, iterate, right, u1 } = this;
    const { point } = iterate;
    const { vectors } = iterate;
    const rough = !(polish && iterate.illConditioned);
    this.error = Math.max(this.error, system.solveReduced(right, this.weighted, out, rough, this.accuracy));
    const theta = (gap - centring - this.#gapRow(out)) / this.gapPivot;
    vectors.addScaled(out.all, theta, u1.all);
    const dualLevel = Math.max(iterate.dualResidual, this.floor * point.tau);
    let error = this.error / Math.max(dualLevel, iterate.primalResidual, (FLOOR * iterate.mu) / point.tau);
    if (system.eliminates) {
      vectors.addScaled(right.target, 2 * theta, this.affineTarget);
      vectors.addScaled(right.x, -theta, iterate.rx);
      system.complete(right.target, out);
      if (polish)
        error =
          system.polish(right, out, ACCURACY * dualLevel, this.accuracy) /
          Math.max(dualLevel, HARMLESS * this.floor * point.tau);
    }
    vectors.addScaled(out.all, theta, point.all);
    out.tau = theta * point.tau;
    out.kappa = centring / point.tau - theta * point.kappa;
    return error;
  }
}
