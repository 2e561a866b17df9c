import { type ConvexFunction, InvalidInputError, type MatrixInput } from '@cocp/core';
import { describeValue, readNumber, readSymmetric } from '@cocp/core/data';
import { Expression, multiply, type Operand, readItems, toNode, toNodes } from './expression.js';
import type { Posynomial } from './geometric/posynomial.js';
import { notConvex, requireCurvature } from './graph/convexity.js';
import { type Atom, atomNode, type Curvature, combine, constant, type Node, total } from './graph/node.js';
import { need } from './kit.js';
import type { MatrixExpression } from './matrix.js';
import { EXP, LOG, LOG_SUM_EXP } from './terms/exponentials.js';
import { foreignAtom } from './terms/foreign.js';
import { ABS, MAX, MIN, normAtom } from './terms/norms.js';
import { quadraticFormAtom, SQRT, SQUARE, SUM_SQUARES } from './terms/quadratics.js';

type Operands = ArrayLike<Operand>;
type Summand = { plus(other: unknown): Summand };

/** Adds up expressions, matrices or posynomials. */
export function sum(terms: Operands): Expression;
export function sum(terms: readonly MatrixExpression[]): MatrixExpression;
export function sum(terms: readonly (Posynomial | number)[]): Posynomial;
export function sum(terms: unknown): unknown {
  const items = readItems(terms, 'sum');
  const first = items.findIndex((item) => typeof item !== 'number');
  const start = items[first] as Partial<Summand> | undefined;
  if (start instanceof Expression || !start?.plus) return new Expression(total(toNodes(items, 'sum')));
  return items.reduce<Summand>((result, item, i) => (i === first ? result : result.plus(item)), start as Summand);
}

/** Σ a[i]·b[i]. */
export function dot(a: Operands, b: Operands): Expression {
  const [left, right] = [readItems(a, 'dot'), readItems(b, 'dot')];
  if (left.length !== right.length) {
    throw new InvalidInputError('dot', `the lists have ${left.length} and ${right.length} entries`);
  }
  const args: Node[] = [];
  const weights: number[] = [];
  left.forEach((item, i) => {
    const [factor, other] = typeof item === 'number' ? [item, right[i]] : [right[i], item];
    const node = other instanceof Expression ? other.node : toNode(other, `dot[${i}]`);
    if (factor === 0) return;
    const plain = typeof factor === 'number';
    args.push(plain ? node : multiply(node, toNode(factor, `dot[${i}]`), 'dot'));
    weights.push(!plain ? 1 : Number.isFinite(factor) ? factor : readNumber(factor, `dot[${i}]`));
  });
  return new Expression(combine(args, weights));
}

function apply(atom: Atom, args: readonly Node[], wanted: Curvature | 'affine'): Expression {
  if (args.length === 0) throw new InvalidInputError(atom.name, 'expected at least one entry');
  const node = atomNode(atom, args);
  for (const arg of args) requireCurvature(arg, wanted, atom.name, args.length > 1 ? 'each argument' : 'its argument');
  if (node.scope && node.varies) for (const key of atom.needs) need(node.scope.kit, key, atom.name);
  return new Expression(node);
}

const applyToOne = (atom: Atom, u: Operand, wanted: Curvature | 'affine') =>
  apply(atom, [toNode(u, atom.name)], wanted);

/** u², for an affine u. */
export const square = (u: Operand): Expression => applyToOne(SQUARE, u, 'affine');
/** |u|, for an affine u. */
export const abs = (u: Operand): Expression => applyToOne(ABS, u, 'affine');
/** eᵘ, for a convex u. */
export const exp = (u: Operand): Expression => applyToOne(EXP, u, 'convex');
/** The natural logarithm of a concave u. It also requires u > 0. */
export const log = (u: Operand): Expression => applyToOne(LOG, u, 'concave');
/** √u, for a concave u. It also requires u ≥ 0. */
export const sqrt = (u: Operand): Expression => applyToOne(SQRT, u, 'concave');
/** The largest of some convex expressions. */
export const max = (u: Operands): Expression => apply(MAX, toNodes(u, 'max'), 'convex');
/** The least of some concave expressions. */
export const min = (u: Operands): Expression => apply(MIN, toNodes(u, 'min'), 'concave');
/** log Σ e^u[i], for convex u[i]. */
export const logSumExp = (u: Operands): Expression => apply(LOG_SUM_EXP, toNodes(u, 'logSumExp'), 'convex');

/** Σ u[i]², for affine u[i]. */
export function sumSquares(u: Operands): Expression {
  const args = toNodes(u, 'sumSquares');
  return args.length === 0 ? new Expression(constant(0)) : apply(SUM_SQUARES, args, 'affine');
}

/** The p-norm of affine entries, for p from 1 to Infinity. */
export function norm(u: Operands, p = 2): Expression {
  if (!(typeof p === 'number' && p >= 1)) throw notConvex('norm', `p must be at least 1, but is ${describeValue(p)}`);
  const args = toNodes(u, 'norm');
  if (args.length === 0) return new Expression(constant(0));
  return p === 1 ? sum(args.map((arg) => apply(ABS, [arg], 'affine'))) : apply(normAtom(p), args, 'affine');
}

/** uᵀQu, for affine u[i] and a symmetric positive semidefinite Q. */
export function quadraticForm(u: Operands, Q: MatrixInput): Expression {
  const args = toNodes(u, 'quadraticForm');
  const entries: [number, number, number][] = [];
  readSymmetric(Q, 'quadraticForm: Q', args.length, (i, j, value) => entries.push([i, j, value]));
  const form = apply(quadraticFormAtom(entries), args, 'affine');
  try {
    if (form.node.varies) form.node.scope?.kit.quadratic?.({ Q: { entries } });
  } catch (error) {
    throw error instanceof InvalidInputError ? notConvex('quadraticForm', error.message) : error;
  }
  return form;
}

/** f(u), where the affine u[i] takes the place of the function's variable i. */
export function applyFunction(f: ConvexFunction, u: Operands): Expression {
  if (typeof f?.value !== 'function' || !f.support) {
    throw new InvalidInputError('applyFunction', `expected a ConvexFunction, found ${describeValue(f)}`);
  }
  const args = toNodes(u, 'applyFunction');
  const count = f.variableCount ?? Math.max(args.length, (f.support.at(-1) ?? -1) + 1);
  if (args.length !== count) {
    throw new InvalidInputError('applyFunction', `${f.type} takes ${count} arguments, found ${args.length}`);
  }
  return apply(foreignAtom(f), args, 'affine');
}
