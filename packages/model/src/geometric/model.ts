import type { SolveOptions } from '@cocp/core';
import { refuseSurplusArguments } from '../arguments.js';
import { type ModelKit, need } from '../kit.js';
import { type Bounds, ModelBase, notARelation } from '../model.js';
import { mapNested } from '../program/names.js';
import { Program } from '../program/program.js';
import { run, runAsync } from '../program/run.js';
import type { WithStart } from '../program/start.js';
import type { ByStatus, NamedConstraint } from '../solution.js';
import {
  fromLog,
  GeometricRelation,
  type Monomial,
  type Posynomial,
  readPositive,
  toMonomial,
  toPosynomial,
} from './posynomial.js';
import { type GeometricSolution, type Scales, solveGeometric } from './solution.js';

type Bound = Monomial | number;

/** A geometric program. It is solved in the logarithms of its variables, constants and cost. */
export class GeometricModel<Options extends SolveOptions = SolveOptions> extends ModelBase {
  private readonly scales: Scales;

  static {
    refuseSurplusArguments(GeometricModel);
  }

  /** @internal */
  constructor(kit: ModelKit) {
    const scales: Scales = new Map();
    super(
      new Program(kit, {
        parameter: 'constant',
        readParameter: (value, place) => Math.log(readPositive(value, place)),
        readBound: (value, side, place) =>
          value === (side === 'lower' ? 0 : Infinity) ? undefined : toMonomial(value, place, 'a bound').log(),
        readRelation(relation, place) {
          if (!(relation instanceof GeometricRelation))
            throw notARelation(relation, place, 'posynomial.atMost(monomial)');
          if (relation.scales) scales.set(relation.requirement, relation.scales);
          return relation.requirement;
        },
      }),
    );
    this.scales = scales;
    for (const key of ['orthant', 'expAffine'] as const) need(kit, key, 'a geometric model');
  }

  /** A positive variable. */
  variable(name: string, bounds?: Bounds<Bound>): Monomial {
    return fromLog(this.program.addScalar(name, bounds));
  }

  vector(name: string, size: number, bounds?: Bounds<Bound | ArrayLike<Bound>>): Monomial[] {
    return this.program.addVector(name, size, bounds).map(fromLog);
  }

  /** A positive number, or a list of them. Solutions give its sensitivity, and `set` changes it. */
  constant(name: string, value: number): Monomial;
  constant(name: string, values: ArrayLike<number>): Monomial[];
  constant(name: string, value: unknown): unknown {
    return mapNested(this.program.addParameter(name, value), fromLog);
  }

  constrain<Dual>(name: string, relation: GeometricRelation<Dual>): NamedConstraint<Dual>;
  constrain<Dual>(name: string, relations: readonly GeometricRelation<Dual>[]): NamedConstraint<Dual[]>;
  constrain(name: string, relations: unknown): NamedConstraint<unknown> {
    return this.add(name, relations);
  }

  minimize(cost: Posynomial | number): void {
    this.program.optimize('minimize', toPosynomial(cost, 'minimize').log());
  }

  maximize(gain: Monomial | number): void {
    this.program.optimize('maximize', toMonomial(gain, 'maximize', 'what is maximised').log());
  }

  solve(options?: Options | WithStart<Options>): ByStatus<GeometricSolution> {
    return run(this.program.kit, solveGeometric(this.program, this.scales, options));
  }

  solveAsync(options?: Options | WithStart<Options>): Promise<ByStatus<GeometricSolution>> {
    return runAsync(this.program.kit, solveGeometric(this.program, this.scales, options));
  }
}

/** An empty geometric model. The kit needs `orthant`, `expAffine`, and a `solve` that accepts exponentials. */
export function createGeometricModel<Options extends SolveOptions = SolveOptions>(
  kit: ModelKit<Options>,
): GeometricModel<Options> {
  return new GeometricModel(kit);
}
