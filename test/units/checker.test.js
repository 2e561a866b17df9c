import { expect, test } from 'vitest';
import { combine, falseClaims } from '../support/checker.js';
import { DISGUISES, disguise } from '../support/disguise.js';
import { CONES, FAMILIES, FATES, knownProblem } from '../support/known.js';

const everyProblem = (fate) =>
  CONES.flatMap((cone, i) => FAMILIES.map((family, j) => knownProblem({ fate, cone, family, seed: 6 * i + j })));

test.each(FATES)('the checker accepts the planted answer when %s, also after a change of units and back', (fate) => {
  for (const [seed, plain] of everyProblem(fate).entries()) {
    const { fromPlain, toPlain } = disguise(plain, DISGUISES.slice(0, 4), seed);
    expect(falseClaims(plain, plain.answer)).toEqual([]);
    expect(falseClaims(plain, toPlain(fromPlain(plain.answer)))).toEqual([]);
  }
});

const nudge = (list, j, by) => list.with(j, list[j] + by);
const withDuals = (change) => (answer) => ({ duals: { ...answer.duals, ...change(answer.duals) } });
const tilted = withDuals(({ lower }) => ({ lower: nudge(lower, 0, 1e-4) }));

test.each([
  ['optimal', 'false infeasible', () => ({ status: 'infeasible' })],
  ['optimal', 'infeasible point', ({ x }) => ({ x: nudge(x, 4, 1e-5) })],
  ['optimal', 'objective', ({ objective }) => ({ objective: objective + 1e-4 })],
  ['optimal', 'bad multipliers', tilted],
  ['optimal', 'bound', ({ bound }) => ({ status: 'failed', bound: bound + 1e-4 })],
  ['optimal', 'infeasible point', ({ x }) => ({ status: undefined, certified: true, x: nudge(x, 0, -1e-5) })],
  ['barely infeasible', 'infeasible point', (_, { centre }) => ({ status: undefined, certified: true, x: centre })],
  ['infeasible', 'bad certificate', tilted],
  // Equal multipliers on both sides of a box leave the slope alone, and spoil the constant or the signs.
  ...[100, -1].map((by) => [
    'infeasible',
    'bad certificate',
    withDuals(({ lower, upper }) => ({ lower: nudge(lower, 3, by), upper: nudge(upper, 3, by) })),
  ]),
  ['unbounded', 'bad ray', ({ ray }) => ({ ray: nudge(ray, 3, 1e-5) })],
  ['unbounded', 'bad ray', ({ ray }) => ({ ray: combine(ray, -2, ray) })],
  ['unbounded', 'bound', () => ({ status: 'limit', bound: -1e30 })],
])('the checker sees through forgery %#, when %s: %s', (fate, fault, forge) => {
  for (const plain of everyProblem(fate))
    expect(falseClaims(plain, { ...plain.answer, ...forge(plain.answer, plain) }).join()).toContain(fault);
});
