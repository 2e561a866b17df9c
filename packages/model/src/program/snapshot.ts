import type { Problem } from '@cocp/core';
import { requireCurvature } from '../graph/convexity.js';
import type { Evaluator } from '../graph/evaluate.js';
import type { Node, Requirement } from '../graph/node.js';
import type { ModelKit } from '../kit.js';

export interface VariableRecord {
  readonly name: string;
  readonly lower?: Node;
  readonly upper?: Node;
}

/** One relation. In a list named "cap", the third has the name "cap[2]" and the group "cap". */
export interface Statement {
  readonly name: string;
  readonly group: string;
  readonly requirement: Requirement;
}

/** Positions among a model's variables, parameters or statements, in the shape in which they were declared. */
export type Layout = number | readonly Layout[];

/** A model at one moment. Later changes to the model leave it as it is. */
export interface Snapshot {
  readonly kit: ModelKit;
  readonly variables: readonly VariableRecord[];
  readonly statements: readonly Statement[];
  readonly sense: Problem['sense'];
  readonly objective: Node;
  readonly evaluator: Evaluator;
  isTaken(name: string): boolean;
}

export const label = (kind: string, name: string): string => `${kind} ${JSON.stringify(name)}`;

export function checkObjective(objective: Node, sense: Problem['sense'], evaluator: Evaluator): void {
  requireCurvature(objective, sense === 'minimize' ? 'convex' : 'concave', sense, 'the objective', evaluator);
}
