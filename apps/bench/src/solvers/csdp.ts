import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { formatOf, writeProblem } from 'cocp';
import type { Term } from '../engines/cocp-matrix.js';
import { requireCones } from '../forms/conic.js';
import { isCurved } from '../forms/curvature.js';
import { Unsupported } from '../forms/rows.js';
import { median } from '../report/statistics.js';
import { type Finished, runProcess } from '../run/process.js';
import { wantsMore } from '../run/repeats.js';
import type { Answer } from '../types.js';
import { nativeVersion, ONE_THREAD } from './blas.js';
import type { Contender } from './solver.js';

/** By exit code. An SDPA file's problem is CSDP's dual. Codes 3 to 9 are stalls, which leave a point. */
const STATUS: Answer['status'][] = ['optimal', 'unbounded', 'infeasible', ...Array(7).fill('inaccurate')];

function answerOf({ code, output, timedOut }: Finished): Answer {
  if (timedOut) return { status: 'limit' };
  const objective = Number(output.match(/Dual objective value: (\S+)/)?.[1]);
  return { status: STATUS[code ?? -1] ?? 'failed', objective, iterations: output.match(/^Iter:/gm)?.length };
}

/** Its default tolerances are 1e-8, and it runs in a folder with no parameter file. */
export const csdp: Contender = {
  version: () => nativeVersion('csdp', [], /CSDP [\d.]+/),

  formulate(problem, file) {
    if (file && formatOf(file) === 'sdpa') {
      const bytes = readFileSync(file);
      return [{ name: 'the file itself', input: /\.gz$/i.test(file) ? gunzipSync(bytes) : bytes }];
    }
    requireCones(
      problem.constraints.map(({ cone }) => cone.type),
      ['orthant', 'psd'],
    );
    if (problem.functions.some(isCurved)) throw new Unsupported('no cones for epigraphs, short of a Schur complement');
    if (problem.b.length > 0) throw new Unsupported('no equalities beside matrix inequalities');
    const sign = problem.sense === 'maximize' ? -1 : 1;
    const [c, weights] = [problem.c, problem.weights].map((vector) => vector.map((value) => sign * value));
    const input = writeProblem({ ...problem, sense: 'minimize', c, weights, constant: 0 }, 'sdpa');
    return [{ name: 'SDPA', input, objective: { sign, constant: problem.constant } }];
  },

  /** A matrix variable is CSDP's own form, which maximises. */
  formulateMatrix({ side, terms, constant, target, equalities }) {
    if (target) throw new Unsupported('no quadratic objective');
    const lines = (own: readonly Term[], k: number, sign: number) =>
      own.map(([i, j, coefficient]) => `${k} 1 ${j + 1} ${i + 1} ${(sign * coefficient) / (i === j ? 1 : 2)}`);
    const input = [
      equalities.length,
      1,
      side,
      equalities.map(({ value }) => value).join(' '),
      ...lines(terms, 0, -1),
      ...equalities.flatMap((equality, k) => lines(equality.terms, k + 1, 1)),
    ].join('\n');
    return [{ name: 'SDPA', input: `${input}\n`, objective: { sign: -1, constant } }];
  },

  async measure({ path, timeLimit, repeats = Infinity }) {
    const run = (...more: string[]) =>
      runProcess('csdp', [path, ...more], { seconds: timeLimit + 1, env: ONE_THREAD, cwd: dirname(path) });
    // Given a starting point that does not exist, it reads the problem and stops.
    const read = async () => (await run(`${path}.out`, `${path}.absent`)).seconds;
    const reading = Math.min(await read(), await read());
    // Noise in the subtraction must not leave a time of 0.
    const solving = ({ seconds }: Finished) => Math.max(seconds - reading, 1e-4);
    const first = await run();
    // A new process gains nothing from the last one, so a long solve is not repeated.
    const times = [solving(first)];
    while (times.length < repeats && wantsMore(times)) times.push(solving(await run()));
    return { answer: answerOf(first), cold: times[0], warm: median(times), peakBytes: first.peakBytes };
  },
};
