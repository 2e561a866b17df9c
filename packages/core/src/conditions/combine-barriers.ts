import type { Barrier, BarrierConditions, Claim, Cone } from '../contracts/cone.js';
import { InvalidInputError } from '../contracts/errors.js';
import { readNumber } from '../input/input.js';
import { addScaled, setScaled } from '../numeric/vector.js';

const holds = (reason: string): Claim => ({ status: 'holds', reason });
const unknown = (reason: string): Claim => ({ status: 'unknown', reason });

/** The barrier μF, with the claims that follow from F's. */
export function scaleBarrier(F: Barrier, mu: number): Barrier {
  if (!(readNumber(mu, 'mu') > 0)) throw new InvalidInputError('mu', `expected a positive number, found ${mu}`);
  if (mu === 1) return F;
  const scaled: Barrier = {
    name: `${mu}·(${F.name})`,
    nu: mu * F.nu,
    conditions: scaledConditions(F, mu),
    value: (s) => mu * F.value(s),
    gradient(s, out) {
      F.gradient(s, out);
      setScaled(out, mu, out);
    },
    hessianProduct(s, u, out) {
      F.hessianProduct(s, u, out);
      setScaled(out, mu, out);
    },
  };
  if (F.inverseHessianProduct) {
    scaled.inverseHessianProduct = (s, u, out) => {
      F.inverseHessianProduct?.(s, u, out);
      setScaled(out, 1 / mu, out);
    };
  }
  if (F.thirdDerivative) {
    scaled.thirdDerivative = (s, u, v, out) => {
      F.thirdDerivative?.(s, u, v, out);
      setScaled(out, mu, out);
    };
  }
  // −μ∇F(μs) = −∇F(s), by identity (25).
  if (F.conjugatePoint && F.conditions.homogeneous.status === 'holds') {
    scaled.conjugatePoint = (z, out) => {
      if (!F.conjugatePoint?.(z, out)) return false;
      setScaled(out, mu, out);
      return true;
    };
  }
  return scaled;
}

/** Scaling divides the ratios of Conditions 3.2 and 3.3 by √μ, and leaves 3.1 and 3.5 as they are. */
function scaledConditions({ name, conditions }: Barrier, mu: number): BarrierConditions {
  const { selfConcordant, consistent } = conditions;
  // A witness against F still refutes μF when μ < 1, and a proof for F still serves when μ > 1.
  const lost = selfConcordant.status === (mu < 1 ? 'holds' : 'fails');
  return {
    homogeneous: conditions.homogeneous,
    positiveHessian: conditions.positiveHessian,
    selfConcordant: lost
      ? unknown(`scaling ${name} by ${mu} changes the constant of self-concordance by the factor 1/√${mu}`)
      : selfConcordant,
    consistent:
      consistent.status === 'unknown'
        ? consistent
        : {
            ...consistent,
            reason: `${consistent.reason}; scaling by ${mu} divides κ by √${mu}`,
            kappa: (consistent.kappa ?? 1) / Math.sqrt(mu),
          },
  };
}

/**
 * The barrier F + Fc for F's cone. Fc is a barrier for that cone or for a larger one in the same space; the paper's
 * F + μF_c is `addBarriers(F, scaleBarrier(Fc, μ))`.
 */
export function addBarriers(F: Barrier, Fc: Barrier): Barrier {
  let scratch = new Float64Array(0);
  const second = (out: Float64Array) => {
    if (scratch.length !== out.length) scratch = new Float64Array(out.length);
    return scratch;
  };
  const sum: Barrier = {
    name: `${F.name} + ${Fc.name}`,
    nu: F.nu + Fc.nu,
    conditions: summedConditions(F, Fc),
    value: (s) => F.value(s) + Fc.value(s),
    gradient(s, out) {
      F.gradient(s, out);
      Fc.gradient(s, second(out));
      addScaled(out, 1, scratch);
    },
    hessianProduct(s, u, out) {
      F.hessianProduct(s, u, out);
      Fc.hessianProduct(s, u, second(out));
      addScaled(out, 1, scratch);
    },
  };
  if (F.thirdDerivative && Fc.thirdDerivative) {
    sum.thirdDerivative = (s, u, v, out) => {
      F.thirdDerivative?.(s, u, v, out);
      Fc.thirdDerivative?.(s, u, v, second(out));
      addScaled(out, 1, scratch);
    };
  }
  return sum;
}

/** Each condition passes to a sum. None of the failures does: one summand may make up for the other. */
function summedConditions(F: Barrier, Fc: Barrier): BarrierConditions {
  const both = (key: keyof BarrierConditions): Claim => {
    const doubtful = [F, Fc].find(({ conditions }) => conditions[key].status !== 'holds');
    if (!doubtful) return holds('it holds for both summands');
    const { status, reason } = doubtful.conditions[key];
    return unknown(`it ${status === 'fails' ? 'fails' : 'is unknown'} for the summand ${doubtful.name} (${reason})`);
  };
  const consistent = both('consistent');
  // √(a² + b²) ≤ a + b, so the larger κ serves for both.
  const kappa = Math.max(F.conditions.consistent.kappa ?? 1, Fc.conditions.consistent.kappa ?? 1);
  return {
    homogeneous: both('homogeneous'),
    selfConcordant: both('selfConcordant'),
    consistent: consistent.status === 'holds' ? { ...consistent, kappa } : consistent,
    positiveHessian: both('positiveHessian'),
  };
}

/** The same cone with another barrier. It keeps what describes the set, and drops what described the old barrier. */
export function withBarrier(cone: Cone, barrier: Barrier): Cone {
  const { type, dimension, side } = cone;
  const point = new Float64Array(dimension);
  cone.interiorPoint(point);
  if (!Number.isFinite(barrier.value(point))) {
    throw new InvalidInputError('barrier', `${barrier.name} is not finite at the ${type} cone's interior point`);
  }
  // A point with −∇F(s) = s has ‖s‖² = ν, so this keeps a central point central under scaling.
  const stretch = Math.sqrt(barrier.nu / cone.barrier.nu);
  return {
    type,
    dimension,
    barrier,
    interiorPoint: (out) => setScaled(out, stretch, point),
    ...(side !== undefined && { side }),
    ...(cone.containsDual && { containsDual: cone.containsDual.bind(cone) }),
  };
}
