// Cuts an elimination tree into scalar columns and supernodes, and fills in the outline of the plan.
// Any order with children before parents gives the same factor, so the columns are arranged for speed.
import { Ints, ints } from './arrays';
import { firstColumn, header, MAX_WIDTH, order, owners, parents, rowStarts, valueStarts } from './plan';
import { postorder, Tree } from './tree';

/** A column is scalar if it and all its descendants have at most this many entries below the diagonal. */
export const SCALAR_LIMIT = 16;

/** Scalar columns are rearranged within stretches of this many, whose data stay in the cache. */
const STRETCH = 1024;

/** Stable counting sort of `source` by `keys`, which are below `range`. `next` is scratch. */
function sortByKey(source: Ints, count: i32, keys: Ints, range: i32, next: Ints, out: Ints): void {
  next.fill(0, range + 1);
  for (let k = 0; k < count; k++) next[keys[source[k]] + 1] += 1;
  for (let key = 1; key < range; key++) next[key] += next[key - 1];
  for (let k = 0; k < count; k++) {
    const key = keys[source[k]];
    out[next[key]] = source[k];
    next[key] += 1;
  }
}

/** Puts each node's longest child just before it, where the two can share a supernode. */
function favourLongChildren(tree: Tree): void {
  const size = header.size;
  const longest = ints(size).fill(-1, size);
  for (let k = 0; k < size; k++) {
    const j = tree.order[k];
    const above = tree.parent[j];
    if (above >= 0 && (longest[above] < 0 || tree.below[j] >= tree.below[longest[above]])) longest[above] = j;
  }
  postorder(tree, longest);
}

/**
 * Writes the final order and returns the number of scalar columns. They come first, in each stretch by level and then
 * by length: neighbours are then independent of each other, and their short loops have predictable lengths.
 */
function arrangeColumns(tree: Tree, scalarLimit: i32): i32 {
  const size = header.size;
  // A column that is not scalar has the level `size`.
  const level = ints(size).fill(0, size);
  const scalars = ints(size);
  let count = 0;
  for (let k = 0; k < size; k++) {
    const j = tree.order[k];
    if (tree.below[j] > scalarLimit) level[j] = size;
    if (level[j] < size) scalars[count++] = j;
    else if (tree.parent[j] >= 0) level[tree.parent[j]] = size;
  }
  const longest = min(count, STRETCH);
  const byLength = ints(longest);
  const counts = ints(max(longest, SCALAR_LIMIT + 1) + 1);
  for (let begin = 0; begin < count; begin += STRETCH) {
    const length = min(STRETCH, count - begin);
    for (let k = begin; k < begin + length; k++) level[scalars[k]] = 0;
    for (let k = begin; k < begin + length; k++) {
      const above = tree.parent[scalars[k]];
      if (above >= 0) level[above] = max(level[above], min(level[scalars[k]] + 1, size - 1));
    }
    sortByKey(scalars.from(begin), length, tree.below, SCALAR_LIMIT + 1, counts, byLength);
    sortByKey(byLength, length, level, length, counts, order.from(begin));
  }
  for (let k = 0, next = count; k < size; k++) if (level[tree.order[k]] >= size) order[next++] = tree.order[k];
  return count;
}

function addSupernode(begin: i32, end: i32, below: i32): void {
  const s = header.supernodes;
  const height = end - begin + below;
  header.supernodes = s + 1;
  header.tallest = max(header.tallest, height);
  header.rowCount += height as f64;
  header.valueCount += (height as f64) * ((end - begin) as f64);
  firstColumn[s + 1] = end;
  rowStarts[s + 1] = min(header.rowCount, i32.MAX_VALUE as f64) as i32;
  valueStarts[s + 1] = min(header.valueCount, i32.MAX_VALUE as f64) as i32;
  for (let k = begin; k < end; k++) owners[k] = s;
}

/** The end of the run of columns from `begin` that share one pattern. */
function endOfRun(tree: Tree, begin: i32): i32 {
  let k = begin + 1;
  while (k < header.size && tree.parent[order[k - 1]] === order[k]) {
    if (tree.below[order[k - 1]] !== tree.below[order[k]] + 1) break;
    k++;
  }
  return k;
}

/** The share of stored zeros that is worth one supernode fewer. */
function zerosAllowed(width: f64): f64 {
  return width <= 8 ? 0.3 : width <= 32 ? 0.15 : 0.05;
}

/** Joins runs from `begin` up the tree while they store few zeros, and returns the end. */
function amalgamate(tree: Tree, begin: i32): i32 {
  let end = endOfRun(tree, begin);
  let zeros: f64 = 0;
  while (end < header.size && tree.parent[order[end - 1]] === order[end]) {
    const next = endOfRun(tree, end);
    const width = (next - begin) as f64;
    zeros += ((end - begin) as f64) * ((tree.below[order[end]] + 1 - tree.below[order[end - 1]]) as f64);
    if (zeros > zerosAllowed(width) * width * (0.5 * (width + 1) + (tree.below[order[next - 1]] as f64))) break;
    end = next;
  }
  return end;
}

function linkSupernodes(tree: Tree): void {
  const place = ints(header.size);
  for (let k = 0; k < header.size; k++) place[order[k]] = k;
  for (let s = 0; s < header.supernodes; s++) {
    const above = tree.parent[order[firstColumn[s + 1] - 1]];
    parents[s] = above < 0 ? -1 : owners[place[above]];
  }
}

export function formSupernodes(tree: Tree, scalarLimit: i32): void {
  const size = header.size;
  favourLongChildren(tree);
  header.scalars = arrangeColumns(tree, scalarLimit);
  firstColumn[0] = rowStarts[0] = valueStarts[0] = 0;
  for (let k = 0; k < header.scalars; k++) {
    const below = tree.below[order[k]];
    addSupernode(k, k + 1, below);
    header.targetCount += ((below * (below + 1)) >> 1) as f64;
  }
  for (let begin = header.scalars; begin < size; ) {
    const end = amalgamate(tree, begin);
    while (begin < end) {
      const pieces = (end - begin + MAX_WIDTH - 1) / MAX_WIDTH;
      const cut = min(end, begin + (((end - begin + pieces - 1) / pieces + 3) & ~3));
      addSupernode(begin, cut, tree.below[order[cut - 1]]);
      begin = cut;
    }
  }
  linkSupernodes(tree);
}
