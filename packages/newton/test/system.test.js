import { expCone } from '@cocp/cone-exp';
import { lp4 } from '@cocp/cone-lp4';
import { orthant } from '@cocp/cone-orthant';
import { psd } from '@cocp/cone-psd';
import { soc } from '@cocp/cone-soc';
import { createProblem } from '@cocp/core';
import { addProduct, addTransposedProduct, maxAbs } from '@cocp/core/data';
import { expAffine } from '@cocp/fn-exp-affine';
import { quadratic } from '@cocp/fn-quadratic';
import { NewtonSystem, restorePoint, standardForm } from '@cocp/newton';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../test/support/random.js';

const n = 40;

/** One function for each way of storing them. */
function functions({ list, normal }) {
  const rows = (count, width) => list(count, () => list(n, (i) => (i < width ? normal() : 0)));
  return {
    'dense factors': [
      quadratic({ factor: rows(30, n), a: list(n) }),
      quadratic({ factor: rows(2, n), b: 3 }),
      quadratic({ factor: rows(3, 30) }),
    ],
    'low rank': [quadratic({ factor: rows(2, n), a: list(n) })],
    sparse: [
      quadratic({
        Q: {
          entries: [
            [0, 0, 2],
            [5, 0, 1],
            [5, 5, 900],
          ],
        },
        a: list(n),
      }),
      quadratic({ factor: rows(2, 3) }),
    ],
    'dense offset': [
      quadratic({ factor: rows(2, n), offset: list(2), b: 3 }),
      quadratic({ factor: rows(30, n), offset: list(30), a: list(n) }),
      quadratic({ factor: rows(3, 30) }),
      quadratic({ factor: rows(20, n) }),
    ],
    'sparse offset': [
      quadratic({ factor: rows(2, 3), offset: list(2), a: list(n) }),
      quadratic({ factor: rows(2, 3) }),
      quadratic({ factor: rows(2, 20), offset: list(2), b: 1 }),
      quadratic({ factor: rows(1, 20) }),
    ],
    general: [expAffine({ a: list(n, () => normal() / 20) }), quadratic({ a: list(n) })],
  };
}

function build(cone, family) {
  const random = seeded(7);
  const { list } = random;
  const chosen = functions(random)[family];
  const inside = new Float64Array(cone.dimension);
  cone.interiorPoint(inside);
  const flat = { ...cone, side: undefined };
  const constraint = () => ({
    cone: flat,
    h0: list(cone.dimension),
    linear: list(n, (variable) => ({ variable, h: list(cone.dimension) })),
    terms: chosen.map((_, j) => ({ function: j, h: inside })),
  });
  const problem = createProblem({
    variables: n,
    objective: { c: list(n) },
    equalities: { A: list(2, () => list(n)), b: list(2) },
    bounds: { lower: list(n, () => -9) },
    functions: chosen,
    constraints: [constraint(), constraint()],
  });
  const system = new NewtonSystem(standardForm(problem));
  return { system, random, x: Float64Array.from(list(n), (value) => value / 50) };
}

const difference = (a, b) => maxAbs(a.map((value, i) => value - b[i])) / (1 + maxAbs(b));

describe.each(['dense factors', 'low rank', 'sparse', 'dense offset', 'sparse offset', 'general'])(
  '%s functions',
  (family) => {
    test('agree with their own oracles, and their derivatives with finite differences', () => {
      const { system, random, x } = build(soc(3), family);
      const { form, functions: set } = system;
      const v = Float64Array.from(random.list(n), (value) => value / 50);
      const w = Float64Array.from(form.functions, (_, j) => j + 1);
      const at = (t) => {
        system.moveTo(x.map((value, i) => value + t * v[i]));
        const [rows, slope] = [new Float64Array(form.h0.length), new Float64Array(n)];
        addProduct(form.H, set.values, rows);
        addProduct(form.G, v, rows, t);
        addProduct(set.gradients, w, slope);
        return { rows, slope };
      };
      const [ahead, behind] = [at(1e-4), at(-1e-4)];
      const central = (part) => ahead[part].map((value, i) => (value - behind[part][i]) / 2e-4);
      at(0);
      set.weigh(w);
      const [Jv, Pv] = [new Float64Array(form.h0.length), new Float64Array(n)];
      addProduct(system.J, v, Jv);
      set.addHessianProduct(v, Pv);
      expect(
        difference(
          set.values,
          form.functions.map((f) => f.value(restorePoint(form, x))),
        ),
      ).toBeLessThan(1e-12);
      expect(difference(Jv, central('rows'))).toBeLessThan(1e-7);
      expect(difference(Pv, central('slope'))).toBeLessThan(1e-7);
    });
  },
);

test.each(['dense offset', 'sparse offset'])('%s functions bend as their Hessians do', (family) => {
  const { system, random, x } = build(soc(3), family);
  const { form, functions: set } = system;
  const v = Float64Array.from(random.list(n));
  const w = Float64Array.from(form.functions, (_, j) => j + 1);
  const [forms, bent, Pv] = [w.slice(), new Float64Array(n), new Float64Array(n)];
  system.moveTo(x);
  set.weigh(w);
  set.addHessianProduct(v, Pv);
  set.bend(v, w, forms, bent);
  const at = (f, t) =>
    f.value(
      restorePoint(
        form,
        v.map((value) => t * value),
      ),
    );
  expect(difference(bent, Pv)).toBeLessThan(1e-12);
  expect(
    difference(
      forms,
      form.functions.map((f) => at(f, 1) - 2 * at(f, 0) + at(f, -1)),
    ),
  ).toBeLessThan(1e-12);
});

test.each([
  ['short', 2, 3],
  ['long', 2, n],
  ['dense and few', 11, n],
  ['dense and many', 60, n],
])('%s squares keep their digits beside a large offset', (_, count, width) => {
  const { list, normal } = seeded(3);
  const factor = list(count, () => list(n, (i) => (i < width ? Math.round(4 * normal()) : 0)));
  const x = list(n, () => Math.round(1e9 * normal()));
  // All in integers, and each residual is 1.
  const offset = factor.map((row) => row.reduce((sum, value, i) => sum - value * x[i], 1));
  const objective = { terms: [{ function: 0, weight: 1 }] };
  const form = standardForm(createProblem({ variables: n, objective, functions: [quadratic({ factor, offset })] }));
  const { functions: set } = new NewtonSystem(form);
  const { columns } = form.scales;
  set.moveTo(Float64Array.from(form.origin.variables, (j, i) => x[j] / columns[i]));
  expect(set.values[0]).toBe(count / 2);
  set.gradients.indices.forEach((i, p) => {
    const slope = factor.reduce((sum, row) => sum + row[form.origin.variables[i]], 0);
    expect(set.gradients.values[p] / columns[i]).toBe(slope);
  });
});

describe.each([
  ['orthant', orthant(3)],
  ['small soc', soc(3)],
  ['large soc', soc(8)],
  ['small psd', psd(3)],
  ['large psd', psd(10)],
  ['exp', expCone()],
  ['small lp4', lp4(6)],
  ['large lp4', lp4(40)],
])('with the %s cone', (_, cone) => {
  test.each([false, true])(
    "the direction solves the Newton equations with the barrier's Hessian (sharpened: %j)",
    (sharpened) => {
      const { system, random, x } = build(cone, 'low rank');
      const { form } = system;
      if (sharpened) expect(system.sharpen(Infinity)).toBe(true);
      const { s, z } = system.createDirection();
      system.cones.centre(s, z);
      for (let i = 0; i < s.length; i++) s[i] += 0.03 * random.normal();
      system.moveTo(x);
      expect(system.cones.updatePrimal(s, z) && system.factor(Float64Array.of(0.5))).toBe(true);
      const [right, out] = [system.createRightSide(), system.createDirection()];
      for (const part of ['x', 'y', 's']) right[part].set(random.list(right[part].length));
      system.solve(right, out);

      const left = system.createDirection();
      system.functions.addHessianProduct(out.x, left.x);
      addTransposedProduct(form.A, out.y, left.x);
      addTransposedProduct(system.J, out.z, left.x);
      addProduct(form.A, out.x, left.y);
      left.s.set(out.s);
      addProduct(system.J, out.x, left.s);
      for (const { cone: own, copies, offset } of form.groups) {
        for (let k = 0; k < copies; k++) {
          const cut = (vector) => vector.subarray(offset + k * own.dimension, offset + (k + 1) * own.dimension);
          own.barrier.hessianProduct(cut(s), cut(out.s), cut(left.z));
        }
      }
      for (const part of ['x', 'y', 's']) expect(difference(left[part], right[part])).toBeLessThan(1e-9);
      expect(
        difference(
          left.z,
          out.z.map((value) => -value),
        ),
      ).toBeLessThan(1e-9);
    },
  );
});

test('presolve drops fixed variables and empty rows, and splits a block-diagonal matrix', () => {
  const diagonal = (i) => ({ entries: [[i, i, 1]] });
  const form = standardForm(
    createProblem({
      variables: 4,
      objective: { c: [1, 1, 5, -2] },
      equalities: { A: [[0, 0, 1, 0]], b: [3] },
      bounds: { lower: [null, null, 3, null], upper: [null, null, 3, 7] },
      constraints: [
        {
          cone: psd(4),
          h0: { entries: [[0, 1, 1]] },
          linear: [
            { variable: 0, h: diagonal(0) },
            { variable: 1, h: diagonal(2) },
          ],
        },
      ],
    }),
  );
  expect([form.n, form.b.length, form.origin.constant]).toEqual([2, 0, 1]);
  expect(form.groups.map(({ cone }) => [cone.type, cone.dimension])).toEqual([
    ['orthant', 1],
    ['psd', 3],
  ]);
});
