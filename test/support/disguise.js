// States a plain problem (see checker.js) in other units, and carries answers there and back.
import { createProblem, expAffine, expCone, lp4, orthant, powerCone, psd, quadratic, quadraticSine, soc } from 'cocp';
import { addRows, coneNamed, inner } from './checker.js';
import { seeded } from './random.js';

export const DISGUISES = ['variables', 'rows', 'objective', 'shift', 'duplicates', 'loose bounds'];

const CONES = { orthant: orthant(3), soc: soc(3), lp4: lp4(17), psd: psd(3), exp: expCone(), power: powerCone(0.25) };
const times = (a, b) => a.map((value, i) => value * (b[i] ?? b));
function coneFor(name) {
  const [type, size] = name.split(' ');
  return size ? { orthant, soc, psd }[type](Number(size)) : CONES[type];
}

function shaped(cone, flat) {
  const { side } = coneNamed(cone);
  return side ? Array.from({ length: side }, (_, i) => flat.slice(i * side, (i + 1) * side)) : flat;
}

/** Adds constraints that change nothing. Bounds stay out of the way of the known ray. */
function pad(plain, kinds, uniform) {
  const twice = (list) => (kinds.includes('duplicates') ? [...list, ...list] : list);
  const loosen = (sign) => (bound, j) => {
    const keep = !kinds.includes('loose bounds') || Number.isFinite(bound) || sign * plain.answer.ray?.[j] > 0;
    return keep ? bound : sign * 10 ** Math.floor(9 + 4 * uniform());
  };
  const [lower, upper] = [plain.lower.map(loosen(-1)), plain.upper.map(loosen(1))];
  return { ...plain, A: twice(plain.A), b: twice(plain.b), constraints: twice(plain.constraints), lower, upper };
}

/** Applies the named disguises, with factors from 1e-6 to 1e6 that have three significant bits, so no product rounds. */
export function disguise(original, kinds, seed) {
  const { uniform } = seeded(seed + 1);
  const plain = pad(original, kinds, uniform);
  const factor = (kind) =>
    kinds.includes(kind) ? (1 + Math.floor(4 * uniform()) / 4) * 2 ** Math.floor(40 * uniform() - 20) : 1;
  return inUnits(plain, {
    columns: plain.c.map(() => factor('variables')),
    shift: plain.c.map(() => (kinds.includes('shift') ? Math.round(2e4 * uniform() - 1e4) : 0)),
    equalities: plain.b.map(() => factor('rows')),
    rows: plain.constraints.map(({ cone, h0 }) => {
      const shared = factor('rows');
      return h0.map(() => (cone.startsWith('orthant') ? factor('rows') : shared));
    }),
    objective: factor('objective') * (uniform() < 0.5 ? 1 : -1),
  });
}

/** The problem in u, where x = columns·u − shift, with its rows and objective multiplied. A negative objective maximises. */
export function inUnits(plain, { columns, shift, equalities, rows, objective }) {
  const toU = (x) => x.map((value, j) => (value + shift[j]) / columns[j]);
  const toX = (u) => u.map((value, j) => value * columns[j] - shift[j]);
  const functions = plain.functions.map(({ F, a, b, wave }) => {
    if (!F) return expAffine({ a: times(a, columns), b: b - inner(a, shift) });
    const image = F.map((row) => -inner(row, shift));
    const factor = F.map((row) => times(row, columns));
    const base = { factor, a: times(addRows(a, image, F), columns), b: b - inner(a, shift) + inner(image, image) / 2 };
    const waves = [{ amplitude: wave, a: factor[0], b: image[0] - inner(F[0], plain.centre) }];
    return wave ? quadraticSine({ ...base, waves }) : quadratic(base);
  });
  const problem = createProblem({
    variables: plain.c.length,
    objective: {
      sense: objective > 0 ? 'minimize' : 'maximize',
      c: times(times(plain.c, columns), objective),
      constant: -objective * inner(plain.c, shift),
      terms: plain.weights.flatMap((weight, j) => (weight ? { function: j, weight: objective * weight } : [])),
    },
    equalities: {
      A: plain.A.map((row, i) => times(times(row, columns), equalities[i])),
      b: plain.b.map((b, i) => (b + inner(plain.A[i], shift)) * equalities[i]),
    },
    bounds: { lower: toU(plain.lower), upper: toU(plain.upper) },
    functions,
    constraints: plain.constraints.map(({ cone, h0, G, H }, k) => {
      const point = (entry) => shaped(cone, times([...h0.keys()].map(entry), rows[k]));
      return {
        cone: coneFor(cone),
        h0: point((i) => h0[i] + inner(G[i], shift)),
        linear: columns.map((unit, j) => ({ variable: j, h: point((i) => G[i][j] * unit) })),
        terms: functions.flatMap((_, j) => (H.some((row) => row[j]) ? { function: j, h: point((i) => H[i][j]) } : [])),
      };
    }),
  });

  /** Carries a result to these units if `power` is 1, and back if it is −1. */
  function convert({ objective: value, bound, x, ray, duals, ...rest }, power) {
    const scale = (list, units, sign) => list.map((entry, i) => entry * units[i] ** (sign * power));
    const dual = (list, units, sign) => times(scale(list, units, sign), Math.abs(objective) ** power);
    const tangent = ({ support }, j) => {
      if (power > 0) return Array.from(support, (i) => toU(duals.tangents[j])[i]);
      const touch = duals.tangents?.[j];
      return toX(toU(plain.centre).map((u, i) => (touch ?? x)[touch ? support.indexOf(i) : i] ?? u));
    };
    return {
      ...rest,
      objective: value && value * objective ** power,
      bound: bound && bound * objective ** power,
      x: x && (power > 0 ? toU(x) : toX(x)),
      ray: ray && scale(ray, columns, -1),
      duals: duals && {
        equalities: dual(duals.equalities, equalities, -1),
        lower: dual(duals.lower, columns, 1),
        upper: dual(duals.upper, columns, 1),
        constraints: duals.constraints.map((z, k) => {
          const flat = dual(z.to1DArray?.() ?? z.flat(), rows[k], -1);
          return power > 0 ? shaped(plain.constraints[k].cone, flat) : flat;
        }),
        tangents: functions.map(tangent),
      },
    };
  }
  return { plain, problem, fromPlain: (result) => convert(result, 1), toPlain: (result) => convert(result, -1) };
}
