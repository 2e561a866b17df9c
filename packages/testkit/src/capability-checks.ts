import type { Cone } from '@cocp/core';
import { addProduct, dot, maxAbs } from '@cocp/core/data';
import { ConeProbe, ROUNDING } from './cone-probe.js';
import { type Check, disagreement, fail, firstOf, type Verdict } from './report.js';
import { checkScaling } from './scaling-checks.js';
import { along, derivative, mismatch, norm, type Vector, written } from './vectors.js';

type Test = (probe: ConeProbe, s: Vector) => Verdict | undefined;

/** Each optional capability that the cone offers, against the required oracles. */
export function capabilityChecks(probe: ConeProbe): Check[] {
  const { cone, barrier } = probe;
  // The last figure is how many orders of magnitude towards the boundary the comparison keeps its digits.
  const table: [name: string, offered: unknown, Test, decades: number][] = [
    ['inverseHessianProduct', barrier.inverseHessianProduct, checkInverse, 3],
    ['thirdDerivative', barrier.thirdDerivative, checkThird, 3],
    ['conjugatePoint', barrier.conjugatePoint, checkConjugate, 6],
    ['createScaling', barrier.createScaling, (probe, s) => checkScaling(probe, s, 'createScaling'), 2],
    ['createRootScaling', barrier.createRootScaling, (probe, s) => checkScaling(probe, s, 'createRootScaling'), 2],
    ['containsDual', cone.containsDual, checkDual, 6],
    ['balance', cone.balance, checkBalance, 3],
    ['decompose', cone.decompose, checkDecomposition, 1],
    ['componentwise', cone.componentwise, checkComponentwise, 6],
  ];
  return table
    .filter(([, offered]) => offered)
    .map(([name, , test, decades]) => [name, () => firstOf(probe.points(decades), (s) => test(probe, s))]);
}

function checkInverse(probe: ConeProbe, s: Vector): Verdict | undefined {
  const u = probe.direction();
  const back = written(s.length, (out) => probe.barrier.inverseHessianProduct?.(s, probe.hessian(s, u), out));
  const error = mismatch(back, u) - ROUNDING * probe.steepness(s) ** 2;
  return disagreement('∇²F⁻¹(∇²F·u) differs from u', error, s, u);
}

/** A map of the cone onto itself keeps a point inside, and keeps one outside that is just beyond the boundary. */
function checkBalance(probe: ConeProbe, s: Vector): Verdict | undefined {
  const map = probe.cone.balance?.(s.map(() => probe.random.small(3)));
  if (!map) return undefined;
  if (map.rows !== s.length || map.columns !== s.length) return fail(`the map is ${map.rows} × ${map.columns}`);
  const u = probe.direction();
  const moved = [s, along(s, 1.01 * probe.reach(s, u), u)].find((point) => {
    const image = new Float64Array(s.length);
    addProduct(map, point, image);
    return probe.inside(image) !== probe.inside(point);
  });
  return moved && fail('the map takes this point across the boundary', moved);
}

function checkThird(probe: ConeProbe, s: Vector): Verdict | undefined {
  const [u, v] = [probe.direction(), probe.direction()];
  const h = probe.step(s, u);
  const third = written(s.length, (out) => probe.barrier.thirdDerivative?.(s, u, v, out));
  const expected = derivative((t) => probe.hessian(along(s, t, u), v), h);
  const size = maxAbs(probe.hessian(s, v)) + (probe.steepness(s) * norm(v)) / dot(s, s);
  const error = mismatch(third, expected, (1e-3 * size) / h);
  return disagreement('∇³F[u, v, ·] differs from finite differences of ∇²F·v', error, s, u, v);
}

/** −∇F(s), moved until it is slightly negative on the boundary ray nearest s: just outside the dual cone. */
function outsideDual(probe: ConeProbe, s: Vector): Vector {
  const [z, inward, ray] = [probe.dual(s), probe.dual(probe.centre), probe.rayTowards(s)];
  return along(z, -(1.01 * dot(z, ray) + 1e-9 * norm(z) * norm(ray)) / dot(inward, ray), inward);
}

function checkConjugate(probe: ConeProbe, s: Vector): Verdict | undefined {
  const { barrier } = probe;
  const [z, outside] = [probe.dual(s), outsideDual(probe, s)];
  const found = new Float64Array(s.length).fill(Number.NaN);
  if (barrier.conjugatePoint?.(outside, s.slice()) !== false)
    return fail('it does not return false for this point outside the dual cone', outside);
  if (barrier.conjugatePoint?.(z, found) !== true) return fail('it does not return true for z = −∇F(s)', s);
  if (!probe.inside(found)) return fail('for z = −∇F(s) it gives a point outside the cone', s);
  const error = Math.max(mismatch(found, s), mismatch(probe.dual(found), z));
  return disagreement('for z = −∇F(s), its point misses s', error, s);
}

function checkDual(probe: ConeProbe, s: Vector): Verdict | undefined {
  const [z, outside] = [probe.dual(s), outsideDual(probe, s)];
  if (!probe.cone.containsDual?.(z)) return fail('it rejects this point, which is −∇F at an interior point', z);
  if (!probe.cone.containsDual(outside)) return undefined;
  return fail('it accepts this point, whose product with the member u is negative', outside, probe.rayTowards(s));
}

function checkComponentwise(probe: ConeProbe, s: Vector): Verdict | undefined {
  const error = mismatch(
    probe.gradient(s),
    s.map((value) => -1 / value),
  );
  return disagreement('∇F differs from that of −Σ log sᵢ', error, s);
}

function checkDecomposition(probe: ConeProbe): Verdict | undefined {
  const { random, centre } = probe;
  const density = random.uniform() ** 2;
  const used = Uint8Array.from(centre, (value) => Number(random.uniform() < (value === 0 ? density : 0.9)));
  const parts = probe.cone
    .decompose?.(used)
    ?.map(({ cone, coordinates }) => ({ part: probeOf(cone, probe), coordinates }));
  if (!parts) return undefined;
  for (const { part, coordinates } of parts) {
    const [z, padded, ray] = [part.dual(part.moderatePoint(4)), new Float64Array(centre.length), probe.ray()];
    for (let i = 0; i < coordinates.length; i++) padded[coordinates[i]] = z[i];
    if (dot(padded, ray) < -1e-9 * norm(z) * norm(ray))
      return fail("a part's dual point, padded with zeros, is negative on the member u", padded, ray);
  }
  return firstOf([0.1, 0.3, 0.5, 1, 2], (spread) => {
    const s = along(centre, spread * maxAbs(centre), random.normal(centre.length)).map((value, i) => value * used[i]);
    const inParts = (slack: number) =>
      parts.every(({ part, coordinates }) =>
        part.nearlyInside(
          Float64Array.from(coordinates, (i) => s[i]),
          slack,
        ),
      );
    const agree = probe.nearlyInside(s, 1e-10) ? inParts(1e-6) : !inParts(1e-10) || probe.nearlyInside(s, 1e-6);
    return agree
      ? undefined
      : fail(
          'with the coordinates u in use, the parts and the whole disagree on this point',
          s,
          Float64Array.from(used),
        );
  });
}

const probeOf = (cone: Cone, { random, samples }: ConeProbe) => new ConeProbe(cone, random, samples);
