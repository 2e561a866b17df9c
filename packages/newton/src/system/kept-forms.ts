// A solve that is repeated with other numbers on the same pattern keeps its workspace and its layout, and loads the numbers into it.
import type { SparseMatrix, StructureCache } from '@cocp/core';
import type { ConeGroup, StandardForm } from '../form/standard-form.js';
import { LoadedForm } from './loaded-form.js';

/** Engines allow only so many memories, so the caches do not own them: this many of the latest are kept, up to this size. */
const MOST_KEPT = 4;
const MOST_BYTES = 2 ** 25;

const kept = new Map<StructureCache, LoadedForm>();

function same(a: Int32Array, b: Int32Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

const samePattern = (a: SparseMatrix, b: SparseMatrix) =>
  a.rows === b.rows && same(a.indices, b.indices) && same(a.starts, b.starts);

const sameGroup = (a: ConeGroup, b: ConeGroup) =>
  a.copies === b.copies && (a.cone.key ?? a.cone) === (b.cone.key ?? b.cone);

/** Whether two forms have the same cones, patterns and functions. */
const match = (a: StandardForm, b: StandardForm) =>
  a.functions.every((f, j) => f === b.functions[j]) &&
  same(a.origin.variables, b.origin.variables) &&
  a.groups.length === b.groups.length &&
  a.groups.every((group, g) => sameGroup(group, b.groups[g])) &&
  samePattern(a.A, b.A) &&
  samePattern(a.G, b.G) &&
  samePattern(a.H, b.H);

/** The form in the workspace that was kept for this cache, if that matches, and otherwise in a new one. */
export function loadForm(form: StandardForm, cache?: StructureCache): LoadedForm {
  const loaded = cache && kept.get(cache);
  if (!(loaded && match(loaded.form, form) && loaded.reload(form))) return LoadedForm.create(form, cache);
  kept.delete(cache);
  cache.hits = (cache.hits ?? 0) + 1;
  return loaded;
}

/** A cache that has had no hit may never be used again. A scaling that has handed back its memory cannot be, nor can a planned Schur complement. */
export function releaseForm(loaded: LoadedForm, cache?: StructureCache): void {
  const { space, cones } = loaded;
  const spent = cones.groups.some(({ scaling }) => scaling.release || scaling.kind === 'operator');
  if (!cache?.hits || space.capacity > MOST_BYTES || spent) {
    space.release();
    return;
  }
  const replaced = kept.has(cache) || kept.size < MOST_KEPT ? cache : [...kept.keys()][0];
  kept.get(replaced)?.space.release();
  kept.delete(replaced);
  kept.set(cache, loaded);
}
