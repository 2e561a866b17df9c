// Greedy ordering on the quotient graph, with the approximate degrees of Amestoy, Davis and Duff (1996).
import { spend } from '../effort';
import { Ints, ints, NO_INTS } from './arrays';
import { degreeOf } from './graph';
import { header } from './plan';
import { createQueue, dequeue, enqueue, queued, withdraw } from './queue';
import { createNodes, createVariable, LONG_LIST, lists, Node, node } from './quotient';
import { chooseScore, scoreOf } from './score';
import { createHashTable, fileByHash, mergeTwins } from './twins';

/** The members of the elements. */
let members = NO_INTS;
let membersEnd = 0;
let membersCapacity = 0;
/** Rises by more than the heaviest element with each pivot, so that `outside` never needs clearing. */
let stamp = 0;
let heaviest = 0;
let stage = 0;
let result = NO_INTS;
let ordered = 0;
/** The weight of the variables not yet eliminated. */
let remaining = 0;

function emit(i: i32): void {
  for (let k = i; k >= 0; k = node(k).follower) result[ordered++] = k;
}

/** Closes the holes that absorbed elements left in `members`. Elements lie there in elimination order. */
function compactMembers(): void {
  membersEnd = 0;
  for (let k = 0; k < ordered; k++) {
    const e = node(result[k]);
    if (e.outside === 0) continue;
    const count = e.end - e.begin;
    members.from(membersEnd).copy(members.from(e.begin), count);
    e.begin = membersEnd;
    e.end = membersEnd += count;
  }
}

/** Adds the variables of a list to the pivot's element, once each, and returns their weight. */
function enrol(list: Ints, begin: i32, end: i32): i32 {
  let total = 0;
  for (let p = begin; p < end; p++) {
    const i = list[p];
    const v = node(i);
    const weight = v.weight;
    if (weight <= 0) continue;
    total += weight;
    v.weight = -weight;
    members[membersEnd++] = i;
    if (v.stage === stage) withdraw(i);
  }
  return total;
}

/** Turns the pivot into an element, which absorbs the elements that it belonged to. */
function formElement(pivot: Node): void {
  const begin = membersEnd;
  let total = enrol(lists, pivot.variablesBegin, pivot.end);
  for (let p = pivot.begin; p < pivot.elementsEnd; p++) {
    const e = node(lists[p]);
    if (e.outside === 0) continue;
    total += enrol(members, e.begin, e.end);
    e.outside = 0;
  }
  pivot.begin = begin;
  pivot.end = membersEnd;
  pivot.degree = total;
}

/**
 * Scanning a long list for each of its many small neighbours would take quadratic time. So such a variable only
 * notes the new element and keeps its score, until an eighth of its list is out of date.
 */
function mayDefer(v: Node, pivot: Node): bool {
  const length = v.elementsEnd - v.begin + v.end - v.variablesBegin;
  if (length <= LONG_LIST + 4 * (pivot.end - pivot.begin)) return false;
  return v.elementsEnd < v.variablesBegin && v.deferred < length >> 3;
}

/** Finds, for each element that meets the pivot's, its weight outside the pivot's. */
function measureOverlaps(pivot: Node): void {
  const list = lists;
  const base = stamp;
  for (let q = pivot.begin; q < pivot.end; q++) {
    const v = node(members[q]);
    if (mayDefer(v, pivot)) {
      v.deferred++;
      continue;
    }
    if (v.deferred > 0) v.degree = remaining;
    v.deferred = 0;
    const weight = -v.weight;
    for (let p = v.begin, end = v.elementsEnd; p < end; p++) {
      const e = node(list[p]);
      const outside = e.outside;
      if (outside !== 0) e.outside = (outside >= base ? outside : base + e.degree) - weight;
    }
  }
}

/** Drops absorbed elements from v's list, and returns the weight of the others outside the pivot's. */
function pruneElements(v: Node): i32 {
  const list = lists;
  let kept = v.begin;
  let total = 0;
  let hash = 0;
  for (let p = kept, end = v.elementsEnd; p < end; p++) {
    const e = list[p];
    const outside = node(e).outside - stamp;
    if (outside > 0) {
      total = min(total + outside, remaining);
      hash += e;
      list[kept++] = e;
    } else node(e).outside = 0; // Aggressive absorption: it lies within the pivot's element.
  }
  v.elementsEnd = kept;
  v.hash = hash;
  return total;
}

/** Drops the variables that are gone, or that the pivot's element now joins to v. Returns the weight left. */
function pruneVariables(v: Node): i32 {
  const list = lists;
  let kept = v.end;
  let total = 0;
  let hash = v.hash;
  for (let p = kept - 1, begin = v.variablesBegin; p >= begin; p--) {
    const i = list[p];
    const weight = node(i).weight;
    if (weight <= 0) continue;
    total += weight;
    hash += i;
    list[--kept] = i;
  }
  v.variablesBegin = kept;
  v.hash = hash;
  return total;
}

/** Brings the lists of the members of element p up to date, and bounds their degrees outside it. */
function updateMembers(p: i32): void {
  const pivot = node(p);
  for (let q = pivot.begin; q < pivot.end; q++) {
    const i = members[q];
    const v = node(i);
    if (v.deferred > 0) {
      lists[v.elementsEnd++] = p;
      continue;
    }
    const outside = pruneElements(v) + pruneVariables(v);
    if (outside === 0 && v.stage === stage) {
      // Mass elimination: v has no neighbour that the pivot lacks.
      pivot.degree += v.weight;
      remaining += v.weight;
      v.weight = 0;
      emit(i);
      continue;
    }
    v.degree = min(v.degree, outside);
    lists[v.elementsEnd++] = p;
    fileByHash(i);
  }
}

function mergeMembers(pivot: Node): void {
  for (let q = pivot.begin; q < pivot.end; q++) {
    const v = node(members[q]);
    if (v.weight !== 0 && v.deferred === 0) mergeTwins(v);
  }
}

function requeueMembers(pivot: Node): void {
  let kept = pivot.begin;
  for (let q = kept; q < pivot.end; q++) {
    const i = members[q];
    const v = node(i);
    const weight = -v.weight;
    if (weight === 0) continue;
    v.weight = weight;
    v.denseNeighbours = max(v.denseNeighbours, pivot.denseNeighbours);
    if (v.deferred === 0) {
      v.degree = min(v.degree + pivot.degree, remaining) - weight;
      v.score = scoreOf(v, pivot.degree - weight + pivot.denseNeighbours);
    }
    if (v.stage === stage) enqueue(i, v.score);
    members[kept++] = i;
  }
  pivot.end = membersEnd = kept;
}

function resetStamp(): void {
  for (let i = 0; i < header.size; i++) node(i).outside = min(node(i).outside, 1);
  stamp = 2;
}

function eliminate(p: i32): void {
  const pivot = node(p);
  if (membersEnd + remaining > membersCapacity) compactMembers();
  if (stamp > 1 << 30) resetStamp();
  remaining -= pivot.weight;
  pivot.weight = 0;
  emit(p);
  formElement(pivot);
  spend(pivot.degree + 1, 500);
  measureOverlaps(pivot);
  updateMembers(p);
  mergeMembers(pivot);
  requeueMembers(pivot);
  pivot.outside = 1;
  heaviest = max(heaviest, pivot.degree);
  stamp += heaviest + 1;
}

function allocate(size: i32): void {
  const edges = header.entries - size;
  createNodes(size, edges);
  createHashTable(size);
  // Each member of a live element has used up an edge of its own, so compaction always makes room.
  membersCapacity = edges + (edges >> 1) + 2 * size;
  members = ints(membersCapacity);
  membersEnd = ordered = remaining = heaviest = 0;
  stamp = 2;
}

/** Writes an elimination order to `out`. Indices with very many neighbours go last in their stage, by degree. */
export function orderGreedily(stages: Ints, byFill: bool, out: Ints): void {
  const size = header.size;
  const denseDegree = (10 * sqrt(size as f64)) as i32;
  result = out;
  allocate(size);
  createQueue(size, chooseScore(byFill));
  for (let i = 0, end = 0; i < size; i++) {
    node(i).stage = stages[i];
    end = createVariable(i, end, denseDegree);
    if (node(i).weight === 0) continue;
    node(i).score = scoreOf(node(i), 0);
    remaining++;
  }
  for (stage = 0; ordered < size; stage++) {
    for (let k = 0; k < size; k++) {
      // The two scores break ties in opposite ways, which makes a second try more varied.
      const i = byFill ? size - 1 - k : k;
      if (stages[i] === stage && node(i).weight > 0) enqueue(i, node(i).score);
    }
    while (queued > 0) eliminate(dequeue());
    for (let i = size - 1; i >= 0; i--) if (stages[i] === stage && degreeOf(i) > denseDegree) enqueue(i, degreeOf(i));
    while (queued > 0) emit(dequeue());
  }
}
