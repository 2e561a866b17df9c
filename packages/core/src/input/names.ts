import type { Problem } from '../contracts/problem.js';

// Quoting as JSON keeps control characters in a user's name from reaching a terminal.
const label = (kind: string, name: string | undefined, index: number) =>
  `${kind} ${name === undefined ? index : JSON.stringify(name)}`;

export const variableLabel = (problem: Problem, i: number): string => label('variable', problem.variableNames?.[i], i);

export const equalityLabel = (problem: Problem, i: number): string => label('equality', problem.equalityNames?.[i], i);

export const constraintLabel = (problem: Problem, i: number): string =>
  label('constraint', problem.constraints[i].name, i);
