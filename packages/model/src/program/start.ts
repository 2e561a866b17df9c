import type { Problem, Result, SolveOptions } from '@cocp/core';

type Start = SolveOptions['start'];

/** Options whose `start` may also be an earlier solution of the model. */
export type WithStart<Options extends SolveOptions> = Omit<Options, 'start'> & {
  readonly start?: Start | { readonly result: Result };
};

/** The sizes that a start must fit. */
type Shape = Pick<Problem, 'variableCount' | 'constraints'> & {
  readonly equalities: number;
  readonly functions: number;
};

const shapes = new WeakMap<object, Shape>();

export function recordShape(result: Result, { variableCount, constraints, b, functions }: Problem): void {
  shapes.set(result, { variableCount, constraints, equalities: b.length, functions: functions.length });
}

const fits = (shape: Shape, { variableCount, constraints, b, functions }: Problem) =>
  shape.variableCount === variableCount &&
  shape.equalities === b.length &&
  shape.functions === functions.length &&
  shape.constraints.length === constraints.length &&
  shape.constraints.every(({ cone }, i) => cone.dimension === constraints[i].cone.dimension);

/** A start only saves time, so one that the model has outgrown is dropped. The solver validates any other. */
export function readStart(given: WithStart<SolveOptions>['start'], problem: Problem): Start {
  if (typeof given !== 'object' || given === null) return given;
  const start = 'result' in given ? given.result : given;
  const shape = shapes.get(start);
  return !shape || fits(shape, problem) ? start : undefined;
}
