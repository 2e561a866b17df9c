import { expCone } from '@cocp/cone-exp';
import { powerCone } from '@cocp/cone-power';
import { createProblem } from '@cocp/core';
import { NewtonSystem, standardForm } from '@cocp/newton';
import { Matrix } from 'ml-matrix';
import { describe, expect, onTestFinished, test } from 'vitest';
import { seeded } from '../../../test/support/random.js';

const COPIES = 5;

/** The same cone, with a barrier that is another object and so has only its JavaScript. */
const inJavaScript = (cone, overrides) => ({ ...cone, barrier: Object.assign(Object.create(cone.barrier), overrides) });

function conesOf(cone) {
  const constraint = { cone, linear: [{ variable: 0, h: [1, 1, 1] }] };
  const problem = createProblem({ variables: 1, objective: {}, constraints: Array(COPIES).fill(constraint) });
  const system = new NewtonSystem(standardForm(problem));
  onTestFinished(() => system.release());
  return system.cones;
}

/** Interior points of the cone, in units from 1e-4 to 1e4, and −∇F at each. */
function interior({ barrier, interiorPoint }, { list, normal, uniform }) {
  const [points, duals, centre] = [[], [], new Float64Array(3)];
  interiorPoint(centre);
  while (points.length < 3 * COPIES) {
    const [shift, unit] = [list(3, normal), 10 ** (8 * uniform() - 4)];
    const [point, gradient] = [centre.map((value, i) => unit * (value + shift[i])), new Float64Array(3)];
    if (barrier.value(point) === Infinity) continue;
    barrier.gradient(point, gradient);
    points.push(...point);
    duals.push(...gradient.map((value) => -value));
  }
  return [points, duals].map((values) => Float64Array.from(values));
}

const block = (values, k) => Matrix.from1DArray(3, 3, values.subarray(9 * k, 9 * k + 9));
const column = (values, k) => Matrix.columnVector([...values.subarray(3 * k, 3 * k + 3)]);
const expectNear = (a, b) => expect(Matrix.sub(a, b).norm()).toBeLessThan(1e-8 * b.norm());

describe.each([
  ['exp', expCone()],
  ['power 0.5', powerCone(0.5)],
  ['power 0.07', powerCone(0.07)],
])('the kernels of the cone %s', (_, cone) => {
  test.each([1, 2, 3, 4, 5, 6])('agree with its oracles, on and off the central path: seed %d', (seed) => {
    const random = seeded(seed);
    const [s, central] = interior(cone, random);
    const z = seed % 3 === 0 ? central : interior(cone, random)[1];
    const predictor = { ds: s.map((value) => value * random.normal()), dz: z.map((value) => value * random.normal()) };
    const both = [cone, inJavaScript(cone)].map(conesOf);
    const [own, plain] = both.map(({ groups }) => groups[0].scaling);
    expect([own, plain].map((scaling) => scaling.constructor.name)).toEqual(['KernelSecant', 'FactoredSecant']);
    for (const cones of both) expect(seed === 6 ? cones.updatePrimal(s, z) : cones.update(s, z)).toBe(true);
    expect(both[0].centrality / both[1].centrality).toBeCloseTo(1, 8);

    for (let k = 0; k < COPIES; k++) {
      const [W, expected] = [own, plain].map(({ factor }) => block(factor, k).transpose().mmul(block(factor, k)));
      expectNear(W, expected);
      expectNear(W.mmul(column(s, k)), column(z, k));
      expectNear(block(own.inverseFactor, k).mmul(block(own.factor, k)), Matrix.eye(3));
      for (const [mu, steps] of [[0], [0.3], [0.3, predictor]]) {
        const [r, wanted] = [own, plain].map((scaling) => {
          const out = new Float64Array(s.length);
          scaling.target(mu, steps, out);
          return block(scaling.factor, k).transpose().mmul(column(out, k));
        });
        expectNear(r, wanted);
      }
    }
    const [length, wanted] = both.map((cones) => cones.stepLength(predictor.ds, predictor.dz, 50));
    expect(length / wanted).toBeCloseTo(1, 8);
  });

  test.each([0, 1])('refuse a point whose part %d is outside, or not a number', (part) => {
    for (const spoil of [(value) => -value, () => Number.NaN]) {
      const pair = interior(cone, seeded(1));
      pair[part].set(pair[part].subarray(6, 9).map(spoil), 6);
      expect(conesOf(cone).update(...pair)).toBe(false);
    }
  });

  test('do not stand in for an oracle that was replaced', () => {
    const pair = interior(cone, seeded(1));
    expect(conesOf(inJavaScript(cone, { conjugatePoint: () => false })).update(...pair)).toBe(false);
  });
});
