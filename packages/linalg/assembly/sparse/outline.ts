// The first half of the analysis: choose an order, and find the shape and the size of the factor.
import { carveFrom, Ints, top } from './arrays';
import { buildGraph, findMalformedColumn } from './graph';
import { orderGreedily } from './ordering';
import { bindOutline, header } from './plan';
import { formSupernodes, SCALAR_LIMIT } from './supernodes';
import { createTree, growTree, Tree } from './tree';

/** A matrix with this share of its entries present is treated as full. */
const FULL = 0.85;
/** A second ordering is tried when one factorisation takes this many flops per entry of K… */
const SECOND_TRY = 250;
/** …and L has this many times the entries of K, so that there is something to save. */
const MUCH_FILL = 1.5;

function fullTree(stages: Ints): Tree {
  const size = header.size;
  const tree = createTree();
  for (let stage = 0, k = 0; k < size; stage++) {
    for (let i = 0; i < size; i++) if (stages[i] === stage) tree.order[k++] = i;
  }
  for (let k = 0; k < size; k++) {
    tree.parent[tree.order[k]] = k + 1 < size ? tree.order[k + 1] : -1;
    tree.below[tree.order[k]] = size - 1 - k;
  }
  return tree;
}

function countEntries(tree: Tree): f64 {
  let total: f64 = 0;
  for (let j = 0; j < header.size; j++) total += (tree.below[j] + 1) as f64;
  return total;
}

/** Returns the flops of the order found. */
function tryOrdering(tree: Tree, stages: Ints, byFill: bool): f64 {
  const mark = top;
  orderGreedily(stages, byFill, tree.order);
  carveFrom(mark);
  return growTree(tree);
}

function sparseTree(stages: Ints): Tree {
  buildGraph();
  const first = createTree();
  const flops = tryOrdering(first, stages, true);
  const entries = header.entries as f64;
  if (flops < SECOND_TRY * entries || countEntries(first) < MUCH_FILL * entries) return first;
  const second = createTree();
  return tryOrdering(second, stages, false) < flops ? second : first;
}

/** The plan holds a pattern and is followed by scratch space. A `dense` one is ordered by its stages alone. Returns a malformed column, or -1. */
export function sparseOutline(plan: usize, stages: Ints, dense: bool): i32 {
  bindOutline(plan);
  const malformed = findMalformedColumn();
  if (malformed >= 0) return malformed;
  const size = header.size as f64;
  const isFull = dense || (header.entries as f64) >= FULL * 0.5 * size * (size + 1);
  header.isFull = isFull;
  const tree = isFull ? fullTree(stages) : sparseTree(stages);
  for (let j = 0; j < header.size; j++) {
    const below = tree.below[j] as f64;
    header.flops += below * (below + 2);
  }
  header.factorEntries = countEntries(tree);
  formSupernodes(tree, isFull && size > SCALAR_LIMIT ? -1 : SCALAR_LIMIT);
  return -1;
}
