import { pathFollowing, solve } from 'cocp';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { falseClaims } from './checker.js';
import { DISGUISES, disguise } from './disguise.js';
import { CONES, FAMILIES, FATES, knownProblem } from './known.js';

export const methods = {
  default: { solver: 'auto', accepts: () => true },
  primal: {
    solver: pathFollowing({ method: 'primal' }),
    accepts: ({ family }) => ['linear', 'quadratic', 'low-rank'].includes(family),
  },
  irimai: {
    solver: 'irimai',
    accepts: ({ cone, family }) =>
      family === 'linear' || (family !== 'free exp' && ['orthant', 'soc', 'psd'].includes(cone)),
  },
};

/** Solves a known problem in disguise. Lists the false claims of the result and the steps, and any lack of an answer. */
export function attempt(setting, solver) {
  const { plain, problem, toPlain } = disguise(knownProblem(setting), setting.kinds, setting.seed);
  let stepFaults = [];
  const onStep = ({ certified, objective, bound, point }) => {
    if (certified && stepFaults.length === 0)
      stepFaults = falseClaims(plain, toPlain({ certified, objective, bound, x: point() }));
  };
  const result = solve(problem, { solver, onStep });
  const faults = [...falseClaims(plain, toPlain(result)), ...stepFaults.map((fault) => `certified step: ${fault}`)];
  const label = (text) => `${JSON.stringify(setting)} ${result.status}: ${text}`;
  return { result, faults: faults.map(label), misses: result.status === plain.status ? [] : [label(result.message)] };
}

const settings = fc.record({
  fate: fc.constantFrom(...FATES),
  cone: fc.constantFrom(...CONES),
  family: fc.constantFrom(...FAMILIES),
  kinds: fc.oneof(fc.subarray(DISGUISES, { maxLength: 1 }), fc.subarray(DISGUISES, { minLength: 2 })),
  seed: fc.nat(1e6),
});

/** The cases are sampled rather than asserted one by one, since the share that is solved is a property of them all. */
export function describeInvariance(seed, numRuns) {
  describe.each(Object.entries(methods))('in any units, the %s method', (_, { solver, accepts }) => {
    let attempts;
    beforeAll(() => {
      const sample = fc.sample(settings.filter(accepts), { seed, numRuns, unbiased: true });
      attempts = sample.map((setting) => attempt(setting, solver));
    });

    test('makes no false claim', () => {
      expect(attempts.flatMap(({ faults }) => faults)).toEqual([]);
    });

    test('gives the definite answer at least 95% of the time', () => {
      const misses = attempts.flatMap(({ misses }) => misses);
      expect(misses.length, misses.join('\n')).toBeLessThanOrEqual(0.05 * numRuns);
    });
  });
}

/** Disguises that invite one particular false claim, each on a few problems. */
export function describeDisguised() {
  test.each([
    ['a far tangent proves no infeasibility', 'unbounded', 'lp4', 'low-rank', 'duplicates'],
    ['small columns prove no infeasibility', 'unbounded', 'exp', 'quadratic', 'variables'],
    ['a far feasible set is not empty', 'optimal', 'exp', 'low-rank', 'shift'],
    ['a loose bound excuses no violation of a quadratic', 'infeasible', 'soc', 'low-rank', 'loose bounds'],
    ['a loose bound excuses no violation of an exponential', 'barely infeasible', 'power', 'free exp', 'loose bounds'],
    ['a ray without a feasible point is not unboundedness', 'barely infeasible', 'orthant', 'free exp', 'shift'],
    ['a certificate far from the origin has no slope', 'infeasible', 'lp4', 'low-rank', 'shift'],
    ['a bound far from the origin stays short of the optimum', 'optimal', 'psd', 'sine', 'shift'],
  ])('%s', (_, fate, cone, family, kind) => {
    const attempts = [1, 2, 3, 4, 5].map((seed) => attempt({ fate, cone, family, kinds: [kind], seed }, 'auto'));
    expect(attempts.flatMap(({ faults, misses }) => [...faults, ...misses])).toEqual([]);
  });
}
