import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disc, MAIN, needsPlugin, pluginSource, workspace } from './helpers.js';

const withBarrier = (fields) => pluginSource(`cone = { ...cone, barrier: { ...cone.barrier, ${fields} } }`);
const curvedLp4 = {
  name: 'fit',
  cone: { type: 'lp4', size: 3 },
  h0: [2, 0, 0],
  terms: [{ function: 0, h: [1, 0, 0] }],
};

const { run, json, path } = workspace({
  'disc.json': disc(),
  'lp4.json': disc({ constraints: [curvedLp4] }),
  'many.json': disc({ constraints: [...new Array(3000).fill({ cone: { type: 'soc', size: 2 } }), curvedLp4] }),
  'maximum.json': disc({ objective: { sense: 'maximize', c: [1, 1] } }),
  'trace.cbf': 'VER\n1\nOBJSENSE\nMIN\nPSDVAR\n1\n30\nOBJFCOORD\n1\n0 0 0 1\n',
  'ray.json': needsPlugin,
  'ray.mjs': pluginSource(),
  'unproven.mjs': withBarrier(
    'conditions: { ...cone.barrier.conditions, selfConcordant: { status: "unknown", reason: "no proof" } }',
  ),
  'wrong.mjs': withBarrier('nu: 5'),
  'empty.mjs': 'export const other = 1',
  'out/kept.dat-s': 'old',
  'out/kept.json': 'old',
  'private.json': 'old',
});

describe('check', () => {
  test('gives the five conditions, the solvers that accept and the route', () => {
    const report = json('check lp4.json');
    expect(Object.values(report.constraints[0].conditions).map(({ status }) => status)).toEqual([
      'holds',
      'holds',
      'holds',
      'holds',
      'fails',
    ]);
    expect(report).toMatchObject({
      code: 0,
      status: 'accepted',
      solvers: { pathfollow: { accepts: true }, irimai: { accepts: false, violations: [{ condition: '3.5' }] } },
      route: { solver: json('solve lp4.json').solver },
    });
  });

  test('names the reformulation that a solve uses', () => {
    const { rewriting } = json('solve trace.cbf');
    expect(rewriting).toContain('dual');
    expect(json('check trace.cbf').route).toEqual({ solver: 'pathfollow', rewriting });
    expect(run('check trace.cbf').stdout).toContain(`auto uses pathfollow, after ${rewriting}.`);
  });

  test('sums up constraints that are alike, after those that fail', () => {
    const { stdout } = run('check many.json');
    expect(stdout).toMatch(
      /constraint "fit": lp4.*3\.5 positive Hessian +fails.*constraint 0 and 2999 others like it: soc/s,
    );
    expect(stdout.split('\n').length).toBeLessThan(30);
  });

  test('exits with 3 when no route is left', () => {
    expect(json('check ray.json --plugin unproven.mjs')).toMatchObject({
      code: 3,
      status: 'refused',
      message: expect.stringContaining('Condition 3.2'),
    });
  });
});

describe('convert', () => {
  test.each(['new.json', 'new.CBF', 'new.dat-s.gz'])('keeps the optimum in %s', (target) => {
    expect(run(`convert disc.json ${target}`).code).toBe(0);
    expect(readFileSync(path(target))[0] === 0x1f).toBe(target.endsWith('.gz'));
    expect(json(`solve ${target}`).objective).toBeCloseTo(-2, 6);
  });

  test.each([
    ['maximum.json out/kept.dat-s', /maximises/],
    ['missing.json out/kept.dat-s', /no such file/],
    ['disc.json out/new.mps', /must end in/],
    ['disc.json out/absent/new.json', /cannot write/],
  ])('%s fails and changes nothing', (line, message) => {
    expect(json(`convert ${line}`)).toMatchObject({ code: 2, message: expect.stringMatching(message) });
    expect(readFileSync(path('out/kept.dat-s'), 'utf8')).toBe('old');
    expect(readdirSync(path('out'))).toEqual(['kept.dat-s', 'kept.json']);
  });

  test('a write that fails part of the way leaves the old file whole', () => {
    const command = [process.execPath, MAIN, 'convert', path('many.json'), path('out/kept.json')];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write')]);
    expect(readFileSync(path('out/kept.json'), 'utf8')).toBe('old');
    expect(readdirSync(path('out'))).toEqual(['kept.dat-s', 'kept.json']);
  });

  test("writes through a link, and keeps the file's mode", () => {
    chmodSync(path('private.json'), 0o600);
    symlinkSync('private.json', path('link.json'));
    run('convert disc.json link.json');
    expect([lstatSync(path('link.json')).isSymbolicLink(), statSync(path('private.json')).mode & 0o777]).toEqual([
      true,
      0o600,
    ]);
    expect(readFileSync(path('private.json'), 'utf8')).toContain('"budget"');
  });
});

describe('audit', () => {
  test('passes a sound plugin', () => {
    expect(run('audit ray.mjs')).toMatchObject({ code: 0, stdout: expect.stringMatching(/no violation found/i) });
  });

  test('catches a wrong ν', () => {
    expect(json('audit wrong.mjs')).toMatchObject({ code: 1, status: 'violated', reports: [{ passed: false }] });
  });

  test('does not pass a module with nothing to audit', () => {
    expect(json('audit empty.mjs')).toMatchObject({ code: 2, message: expect.stringContaining('nothing to audit') });
  });
});
