// Against the built declarations, as a user's strict project sees them.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { scratch, writeFiles } from '../../../test/support/scratch.js';
import { listPackages, root } from '../../../tools/workspace.js';

const project = scratch();
mkdirSync(join(project, 'node_modules/@cocp'), { recursive: true });
for (const { manifest, folder } of listPackages())
  symlinkSync(folder, join(project, 'node_modules', manifest.name), 'junction');

const PROGRAM = `
import * as c from 'cocp';
import type { Expression, Monomial, Posynomial, Relation } from 'cocp';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected>() => <Found>(_: Found, ..._wrong: Same<Found, Expected> extends true ? [] : [never]) => {};

const m = c.model();
const [t, x, X, A] = [m.variable('t'), m.vector('x', 2), m.matrix('X', 2, 2), [[1, 2], [3, 4]]];
const budget = m.constrain('budget', c.sum(x).atMost(1));
const caps = m.constrain('caps', c.atMost(x, [1, 2]));
const floors = m.constrain('floors', c.atLeast(X, 0));
const definite = m.constrain('definite', c.matrix(X).atLeast(0));
const mixed = m.constrain('mixed', [c.atMost(x, 2), t.atMost(1)]);

const solution = m.solve();
is<c.Numbers[]>()(solution.dual(mixed));
is<number>()(solution.value(t));
is<number[]>()(solution.value(x));
is<number[][]>()(solution.value(X));
is<number>()(solution.dual(budget));
is<number[]>()(solution.dual(caps));
is<number[][]>()(solution.dual(floors));
is<number[][]>()(solution.dual(definite));
// @ts-expect-error: a misspelt handle
solution.dual(budgte);
is<number | undefined>()(solution.objective);
if (solution.status === 'optimal') is<number>()(solution.objective);
const { status, objective } = await m.solveAsync();
if (status === 'optimal') is<number>()(objective);
const named: c.Solution = solution;
interface Timed extends c.Solution { seconds: number }
interface Sized extends c.GeometricSolution { size: number }

is<Expression>()(c.matmul(x, [1, 2]));
is<Expression[]>()(c.matmul(A, x));
is<Expression[]>()(c.matmul({ entries: [[0, 0, 1]] }, x));
is<Expression[][]>()(c.matmul(c.transpose(A), X));
is<number[]>()(c.matmul(A, new Float64Array(2)));
is<Expression[]>()(c.minus(1, x));
is<Expression[][]>()(c.times(A, t));
is<number[]>()(c.plus([1, 2], 1));
is<Relation[]>()(c.equals(x, 0));
is<Expression[]>()(c.sum(X, { axis: 0 }));
is<Expression>()(c.sum(X));
is<Expression[]>()(c.hstack([t, x, 1]));
is<Expression[][]>()(c.block([[A, x], [x, t]]));
is<Expression[]>()(c.diag(X));
is<Expression[][]>()(m.parameter('P', A));
is<Expression>()(c.quadraticForm([1, 2], X));
is<Expression>()(c.huber(t, 2));
is<Expression[][]>()(c.pos(X));
is<Expression[]>()(x.map(c.square));
is<Expression[]>()(x.map(c.sqrt));
is<Expression[]>()(X.map(c.norm));
is<Expression[]>()(X.map(c.max));
// @ts-expect-error: constraints are no argument of an objective
m.minimize(t, [t.atMost(1)]);
// @ts-expect-error: a power needs its exponent
c.power(t);

const g = c.geometricModel();
const y = g.variable('y');
is<Monomial>()(c.sqrt(y));
is<Posynomial>()(c.max([y, y.plus(1)]));
const design = g.solve();
if (design.status === 'optimal') is<number>()(design.objective);
`;

test('values, duals and arrays have exact types, and a status narrows the objective', () => {
  const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, noEmit: true, types: [] };
  writeFiles(project, { 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions }, 'main.ts': PROGRAM });
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  expect(spawnSync(process.execPath, [tsc], { cwd: project, encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  });
}, 60_000);

test('a function stays out of a bundle that does not use it', () => {
  const bundle = (names) => {
    const stdin = { contents: `export { ${names} } from '@cocp/model';`, resolveDir: project };
    return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
  };
  const names = [
    'pos',
    'power',
    'huber',
    'logistic',
    'entropy',
    'relativeEntropy',
    'quadOverLin',
    'geoMean',
    'sumLargest',
  ];
  names.push(
    'totalVariation',
    'logDet',
    'lambdaMax',
    'lambdaMin',
    'spectralNorm',
    'nuclearNorm',
    'matrixFrac',
    'matmul',
  );
  const held = (text) => names.filter((name) => text.includes(`"${name}"`));
  expect(held(bundle('createModel, square, sum, norm, max, exp'))).toEqual([]);
  expect(held(bundle(names))).toEqual(names);
});
