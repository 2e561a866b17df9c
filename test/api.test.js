import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBreaks } from '../tools/api-breaks.js';
import { root } from '../tools/workspace.js';

const report = (code) => `## API Report\n\n\`\`\`ts\n${code}\n\`\`\`\n`;

const CORE = `
  import type { Matrix } from 'ml-matrix';
  export type Status = 'optimal' | 'limit' | 'failed';
  export interface Result { readonly status: Status; readonly seconds: number; readonly dual?: number[] | Matrix }
  export interface Options { tolerance?: number; solver?: 'auto' | 'irimai'; onStep?(step: Step): void }
  export interface Step { readonly gap: number }
  export interface Cone { readonly dimension: number; contains(s: Float64Array, margin: number): boolean }
  export type Term = readonly [weight: number | string, row: readonly number[]];
  export function solve(cones: readonly Cone[], options?: Options): Result;
  export function add(term: Term): Promise<Result>;
  export class Model<Dual = number> {
    protected readonly shape: Dual;
    constructor(name: string);
    accuracy: number;
    vector(size: number | string): Model<Dual[]>[];
    vector(values: ArrayLike<number>): Model<Dual>;
  }
  export function merge(...models: Model[]): void;
  export interface Unused { size: number }`;

const reports = (core) => ({
  core: report(core),
  'core-internal': report('export const helper: number;'),
  cocp: report('export * from "@cocp/core";'),
});

function breaksAfter(old, replacement) {
  expect(CORE).toContain(old);
  return findBreaks(reports(CORE), reports(CORE.replace(old, replacement)));
}

test.each([
  ['export function add', 'function add', 'cocp no longer exports add'],
  ['export interface Step', 'interface Step', 'core no longer exports Step'],
  ['readonly seconds: number;', '', 'Result.seconds is gone'],
  ['; readonly dual?: number[] | Matrix', '', 'Result.dual is gone'],
  ['seconds: number', 'seconds?: number', 'Result.seconds has become optional'],
  ['seconds: number', 'seconds: number | string', 'Result.seconds, which is received, may now be string'],
  ['number[] | Matrix', 'number[] | number[][]', 'Result.dual, which is received, was Matrix'],
  ['number[] | Matrix', 'readonly number[] | Matrix', 'Result.dual'],
  [" | 'limit'", '', 'Status has lost "limit"'],
  ['tolerance?: number;', '', 'Options.tolerance is gone'],
  ['tolerance?', 'tolerance', 'Options.tolerance has become required'],
  ["'auto' | 'irimai'", "'auto'", 'Options.solver has lost "irimai"'],
  ['gap: number', 'gap?: number', 'Step.gap has become optional'],
  ['dimension: number;', 'dimension: number; rank: number;', 'Cone.rank is new and required'],
  ['margin: number', 'margin?: number', 'Cone.contains(margin)'],
  ['margin: number): boolean', 'margin: number): true', 'Cone.contains() has lost false'],
  ['weight: number | string', 'weight: number', 'has lost string'],
  ['readonly Cone[]', 'Cone[]', 'solve(cones), which is supplied'],
  ['options?: Options', 'options: Options', 'solve needs more arguments'],
  [', options?: Options', '', 'solve(options) is gone'],
  ['Promise<Result>', 'Promise<Step>', 'is gone'],
  ['size: number | string', 'size: number', 'Model.vector(size) has lost string'],
  ['vector(values: ArrayLike<number>): Model<Dual>;', '', 'Model.vector'],
  ['name: string', 'name: string, size: number', 'new Model needs more arguments'],
  ['accuracy', 'readonly accuracy', 'Model.accuracy has become readonly'],
  ['...models: Model[]', 'model?: Model', 'merge has lost its rest parameter'],
  ['{ size: number }', '{ size: 1 }', 'Unused.size'],
])('refuses "%s" becoming "%s"', (old, replacement, sentence) => {
  expect(breaksAfter(old, replacement)).toContainEqual(expect.stringContaining(sentence));
});

test.each([
  ['export function add', 'export const more: number; export function add'],
  ['readonly seconds: number;', 'readonly seconds: number; readonly iterations: number;'],
  ['dual?', 'dual'],
  [" | 'limit'", " | 'limit' | 'cancelled'"],
  ['tolerance?: number;', 'tolerance?: number | string; timeLimit?: number;'],
  ['gap: number', 'gap: number; readonly mu: number'],
  ['dimension: number;', 'dimension: number; rank?(): number;'],
  ['margin: number', 'margin: number, scale: number'],
  ['readonly Cone[]', 'ArrayLike<Cone>'],
  ['options?: Options', 'settings?: Options, more?: number'],
  ['accuracy: number;', 'accuracy: number; copy(): this;'],
])('allows "%s" to become "%s"', (old, replacement) => {
  expect(breaksAfter(old, replacement)).toEqual([]);
});

test('an entry point must stay, unless it is internal', () => {
  const { core } = reports(CORE);
  expect(findBreaks(reports(CORE), { core })).toEqual(['The entry point cocp is gone']);
});

test('a name that cannot be found is an error', () => {
  expect(() => breaksAfter('ml-matrix', 'no-such-package')).toThrow('no-such-package');
});

test('finds a loss planted in the real reports, and nothing else', () => {
  const folder = join(root, 'api/released');
  const names = readdirSync(folder).filter((name) => name.endsWith('.api.md'));
  const released = Object.fromEntries(
    names.map((name) => [name.split('.')[0], readFileSync(join(folder, name), 'utf8')]),
  );
  const core = released.core.replace('readonly timeLimit?: number;', '');
  const breaks = findBreaks(released, { ...released, core });
  expect(breaks).toContain('SolveOptions.timeLimit is gone');
  expect(breaks.filter((sentence) => !sentence.includes('timeLimit'))).toEqual([]);
});
