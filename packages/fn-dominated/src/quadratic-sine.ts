import { type ConvexFunction, InvalidInputError, type SparseMatrix, type VectorInput } from '@cocp/core';
import { MatrixBuilder, readList, readNumber, readObject, readVector } from '@cocp/core/data';
import { leastMultiple, type QuadraticFunction, type QuadraticInput, quadratic } from '@cocp/fn-quadratic';
import { perturb } from './dominated.js';
import { type Wave, Waves } from './waves.js';

export interface WaveInput {
  readonly amplitude: number;
  readonly a: VectorInput;
  readonly b?: number;
}

export interface QuadraticSineInput extends Omit<QuadraticInput, 'precision'> {
  readonly waves: readonly WaveInput[];
}

export const FIELDS = ['Q', 'factor', 'offset', 'a', 'b', 'waves'];

/** A θ this close to 1 may be 1 or more, but for rounding. */
const ROUNDING = 1e-9;
const NEEDED = 'Σ |amplitude|·aaᵀ ⪯ θQ must hold for some θ < 1';

/** f(x) = ½ xᵀQx + a·x + b + Σ amplitude·sin(a·x + b). Throws InvalidInputError unless Σ |amplitude|·aaᵀ ⪯ θQ for some θ < 1. */
export function quadraticSine(input: QuadraticSineInput): ConvexFunction {
  const { waves, ...rest } = readObject(input, '', FIELDS);
  return addWaves(quadratic(rest), waves);
}

export function decodeQuadraticSine(
  fields: Readonly<Record<string, unknown>>,
  context: { readonly variableCount: number },
): ConvexFunction {
  // The casts are safe because both readers check what they are given.
  const { Q, factor, offset, a, b, waves } = fields as Partial<QuadraticSineInput>;
  return addWaves(quadratic({ Q, factor, offset, a, b }, context), waves);
}

function addWaves(base: QuadraticFunction, input: readonly WaveInput[] | undefined): ConvexFunction {
  const { support } = base;
  const { waves, variableCount } = readWaves(readList(input, 'waves'), base);
  if (waves.length === 0) return base;
  const theta = leastMultiple(base.quadratic, weightedColumns(waves, support.length));
  if (theta === Infinity)
    throw new InvalidInputError('waves', `a wave bends in a direction where Q is flat; ${NEEDED}`);
  if (theta > 1 - ROUNDING) {
    throw new InvalidInputError(
      'waves',
      `${NEEDED}, but the least θ is ${Number(theta.toPrecision(6))}; lower the amplitudes or raise Q`,
    );
  }
  return {
    type: 'quadratic-sine',
    ...perturb(base, new Waves(support, waves), theta),
    variableCount,
    // The waves are bounded.
    recession: (d) => base.recession(d),
    parameters: () => ({
      ...base.parameters(),
      waves: waves.map(({ amplitude, places, values, b }) => ({
        amplitude,
        a: { entries: Array.from(values, (value, p) => [support[places[p]], value]) },
        b,
      })),
    }),
  };
}

function readWaves(input: readonly WaveInput[], { support, variableCount }: QuadraticFunction) {
  const placeOf = new Map(Array.from(support, (variable, place) => [variable, place]));
  const waves = input.flatMap((wave, k): Wave[] => {
    const path = `waves[${k}]`;
    const { amplitude = 0, b = 0 } = readObject(wave, path, ['amplitude', 'a', 'b']);
    readNumber(amplitude, `${path}.amplitude`);
    readNumber(b, `${path}.b`);
    const { indices, values, length } = readVector(wave.a, `${path}.a`, variableCount);
    variableCount = length;
    if (amplitude === 0) return [];
    const places = indices
      .filter((_, p) => values[p] !== 0)
      .map((variable) => {
        const place = placeOf.get(variable);
        if (place !== undefined) return place;
        throw new InvalidInputError(`${path}.a`, `it uses x[${variable}], along which Q is flat; ${NEEDED}`);
      });
    return [{ amplitude, places, values: values.filter((value) => value !== 0), b }];
  });
  return { waves, variableCount };
}

/** The V with VVᵀ = Σ |amplitude|·aaᵀ. */
function weightedColumns(waves: readonly Wave[], side: number): SparseMatrix {
  const V = new MatrixBuilder();
  waves.forEach(({ amplitude, places, values }, k) => {
    for (let p = 0; p < places.length; p++) V.add(places[p], k, Math.sqrt(Math.abs(amplitude)) * values[p]);
  });
  return V.build(side, waves.length);
}
