import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import { createProblem, orthant, powerCone, psd, quadratic, writeProblem } from 'cocp';
import { afterAll, describe, expect, test } from 'vitest';
import { planted } from '../../../test/support/planted.js';
import { closedLoop } from '../src/generate/control.js';
import { logisticRegression } from '../src/generate/logistic.js';
import { completion, nearestCorrelation, sumOfSquares } from '../src/generate/matrix-programs.js';
import { ordered } from '../src/generate/ordered.js';
import { variations } from '../src/generate/series.js';
import { bandedDesign, bandedProgram, coneChain, maxCut } from '../src/generate/sparse.js';
import { inOwnTerms, judge } from '../src/run/judge.js';
import { offer } from '../src/run/prepare.js';
import { measureProcess } from '../src/run/process.js';
import { contenders } from '../src/solvers/index.js';

const folder = mkdtempSync(join(tmpdir(), 'cocp-bench-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Maximise 3 + x − x² + z with √(4y) ≥ |z| and y = 1: x = ½, z = 2.
const concave = createProblem({
  variables: 3,
  objective: { sense: 'maximize', c: [0, 0, 1], constant: 2, terms: [{ function: 0, weight: -2 }] },
  functions: [quadratic({ factor: [[1, 0, 0]], a: [-0.5, 0, 0], b: -0.5 })],
  bounds: { lower: [null, 1, null], upper: [9, 1, null] },
  constraints: [
    {
      cone: powerCone(0.25),
      h0: [16, 0, 0],
      linear: [
        { variable: 1, h: [0, -1, 0] },
        { variable: 2, h: [0, 0, -1] },
      ],
    },
  ],
});
// Maximise 1 + x with 2 − x ⪰ 0.
const matrixBound = createProblem({
  variables: 1,
  objective: { sense: 'maximize', c: [1], constant: 1 },
  constraints: [{ cone: psd(1), h0: [[2]], linear: [{ variable: 0, h: [[1]] }] }],
});
const infeasible = createProblem({
  variables: 1,
  objective: { c: [1] },
  bounds: { lower: [1] },
  constraints: [{ cone: orthant(1), linear: [{ variable: 0, h: [1] }] }],
});

const shape = { n: 5, k: 6, size: 3 };
/** Each problem, and the peers that can express it. */
const problems = {
  'dense quadratics, soc': [ordered({ ...shape, cone: 'soc' }), 'clarabel scs cvxopt'],
  'low-rank quadratics, orthant': [ordered({ ...shape, cone: 'orthant', k: 12, rank: 2 }), 'clarabel scs cvxopt'],
  'low-rank quadratics, psd': [ordered({ ...shape, cone: 'psd', rank: 2 }), 'cvxopt'],
  geometric: [ordered({ ...shape, cone: 'orthant', k: 20, exponential: true }), 'clarabel scs cvxopt'],
  'lp4 with equalities and bounds': [planted({ cone: 'lp4', equalities: 1, box: true }), 'clarabel scs cvxopt'],
  'logistic regression': [logisticRegression(200, 5), 'clarabel scs cvxopt'],
  LP: [bandedProgram(12, 3, 'linear'), 'clarabel scs highs cvxopt'],
  QP: [bandedProgram(12, 3, 'quadratic'), 'clarabel scs highs cvxopt'],
  SOCP: [coneChain('soc', 4, 3, 5), 'clarabel scs cvxopt'],
  SDP: [coneChain('psd', 2, 3, 5), 'csdp cvxopt'],
  'max-cut': [maxCut(6), 'csdp cvxopt'],
  'maximised QP with a power cone': [{ problem: concave, optimum: 5.25 }, 'clarabel scs'],
  'maximised SDP': [{ problem: matrixBound, optimum: 3 }, 'csdp cvxopt'],
  infeasible: [{ problem: infeasible }, 'clarabel scs highs csdp cvxopt'],
};

/** Solvers that run in Node are called here, which spares a process for each problem. */
async function answerOf(solver, path) {
  if (solver === 'csdp' || solver === 'cvxopt') {
    return (await contenders[solver].measure({ path, timeLimit: 60, repeats: 1 })).answer;
  }
  const { engine } = await import(`../src/engines/${solver}.ts`);
  return (await engine.load(60))(deserialize(readFileSync(path)));
}

describe.each(Object.keys(contenders))('%s', (solver) => {
  test.skipIf(!contenders[solver].version()).each(Object.keys(problems))('%s', async (name) => {
    const [{ problem, optimum }, able] = problems[name];
    const { formulations = [], reason } = offer(solver, problem, folder);
    expect(formulations.length > 0, reason).toBe(`cocp ${able}`.split(' ').includes(solver));
    const reference = { status: optimum === undefined ? 'infeasible' : 'optimal', objective: optimum, tolerance: 1e-6 };
    for (const formulation of formulations) {
      const answer = inOwnTerms(await answerOf(solver, formulation.path), formulation.objective);
      expect(judge(answer, reference), JSON.stringify({ formulation, answer, optimum })).toBe('solved');
    }
  });
});

describe.each(['cocp', 'csdp'])('%s on a matrix variable', (solver) => {
  test.skipIf(!contenders[solver].version()).each([
    ['completion', () => completion(24, 1)],
    ['sum of squares', () => sumOfSquares(2, 3)],
    ['correlation', () => nearestCorrelation(20)],
  ])('%s has its planted optimum', async (name, make) => {
    const made = make();
    const { formulations = [], reason } = offer(solver, made, folder);
    expect(reason).toBe(solver === 'csdp' && name === 'correlation' ? 'no quadratic objective' : undefined);
    for (const formulation of formulations) {
      const { answer } = await contenders[solver].measure({ ...formulation, timeLimit: 60, repeats: 1 });
      const reference = { status: 'optimal', objective: made.optimum, tolerance: 1e-6 };
      expect(judge(inOwnTerms(answer, formulation.objective), reference)).toBe('solved');
    }
  });
});

describe.each(['cocp', 'clarabel'])('%s on a series', (solver) => {
  async function verdictOn(series, objectives) {
    const [formulation] = offer(solver, series, folder).formulations;
    const reference = { status: 'optimal', objectives, tolerance: 1e-6 };
    const job = { ...formulation, reference, timeLimit: 60, repeats: objectives.length };
    const { answer, step } = await contenders[solver].measure(job);
    return [judge(inOwnTerms(answer, formulation.objective), reference, step), step];
  }

  test.each([
    ['variations of a QP', () => variations(bandedDesign(10, 5, 'quadratic'), 4)],
    ['a control loop', () => closedLoop(8, 4, { warm: true })],
  ])('%s is judged at every step', async (_, make) => {
    const series = make();
    const optima = series.steps.map(({ optimum }) => optimum);
    expect(new Set(optima).size).toBe(4);
    expect(await verdictOn(series, optima)).toEqual(['solved', undefined]);
    expect(await verdictOn(series, optima.with(2, optima[2] + 1))).toEqual(['wrong', 2]);
  });
});

test('a solver that hangs is killed, and one that crashes is a failure with its cause', async () => {
  const run = (code) => measureProcess(process.execPath, ['-e', code], 0.01);
  expect((await run('require("fs").writeSync(1, "{}\\n"); for (;;);')).answer).toEqual({ status: 'limit' });
  expect((await run('throw new RangeError("no room")')).answer).toEqual({
    status: 'failed',
    message: 'RangeError: no room',
  });
});

test('a folder is checked against its references, and a second run marks what it reuses', () => {
  const files = mkdtempSync(join(folder, 'files-'));
  const { problem, optimum } = bandedProgram(12, 3, 'linear');
  for (const name of ['right.json', 'wrong.json']) writeFileSync(join(files, name), writeProblem(problem, 'cocp'));
  writeFileSync(join(files, 'broken.json'), '{');
  const rows = ['file\tstatus\tobjective', `right.json\toptimal\t${optimum}`, `wrong.json\toptimal\t${optimum + 1}`];
  writeFileSync(join(files, 'reference.tsv'), rows.join('\n'));
  const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
  const bench = (out, ...options) =>
    execFileSync(process.execPath, [main, '--folder', files, '--out', join(folder, out), ...options], {
      encoding: 'utf8',
    });

  expect(bench('first', '--solvers', 'cocp,clarabel')).not.toContain('REUSED');
  expect(bench('second', 'right', '--solvers', 'cocp', '--reuse', join(folder, 'first/results.json'))).toContain(
    'REUSED: 1',
  );
  const [first, second] = ['first', 'second'].map((out) => JSON.parse(readFileSync(join(folder, out, 'results.json'))));
  expect(first.cases.map(({ runs }) => runs.clarabel?.verdict)).toEqual([undefined, 'solved', 'wrong']);
  expect(first.cases[0].skipped).toMatch(/cut short/);
  expect(second.cases[0].runs.clarabel).toEqual({ ...first.cases[1].runs.clarabel, reusedFrom: first.date });
  expect(readFileSync(join(folder, 'second/profile.svg'), 'utf8')).toMatch(/^<svg.*clarabel/s);
});
