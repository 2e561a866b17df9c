import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { contenders } from '../solvers/index.js';
import {
  type Case,
  type CaseResult,
  idOf,
  limitFor,
  type Report,
  type Run,
  SOLVER_NAMES,
  type SolverName,
} from '../types.js';
import { inOwnTerms, judge } from './judge.js';
import type { Prepared, StoredFormulation } from './prepare.js';
import { causeOf, runProcess } from './process.js';

export interface Plan extends Pick<Report, 'timeLimit' | 'versions'> {
  readonly solvers?: readonly SolverName[];
  readonly earlier?: Report;
}

const PREPARER = fileURLToPath(new URL('../../dist/run/preparer.js', import.meta.url));
const PREPARE_SECONDS = 600;

async function runFormulation(
  solver: SolverName,
  { name, path, objective, engine }: StoredFormulation,
  { reference, repeats }: Pick<Case, 'reference' | 'repeats'>,
  timeLimit: number,
): Promise<Run> {
  const measured = await contenders[solver].measure({ path, objective, engine, timeLimit, repeats, reference });
  const answer = inOwnTerms(measured.answer, objective);
  const late = (measured.cold ?? 0) > timeLimit;
  return { ...measured, answer, verdict: late ? 'limit' : judge(answer, reference, measured.step), formulation: name };
}

/** Keeps the fastest right answer. Once there is one, a formulation gets only as long as it could need to win. */
async function runBest(solver: SolverName, formulations: readonly StoredFormulation[], item: Case, timeLimit: number) {
  const runs: Run[] = [];
  const timeOf = (run: Run) => (run.verdict === 'solved' ? (run.warm ?? Infinity) : Infinity);
  const best = () => runs.reduce((a, b) => (timeOf(b) < timeOf(a) ? b : a));
  for (const formulation of formulations) {
    const enough =
      runs.length > 0 && best().verdict === 'solved' && !item.repeats ? 1.25 * (best().cold ?? 0) + 0.5 : Infinity;
    runs.push(await runFormulation(solver, formulation, item, Math.min(timeLimit, enough)));
  }
  const tried = runs.map(({ formulation, verdict, cold, warm }) => ({ formulation, verdict, cold, warm }));
  return runs.length > 1 ? { ...best(), tried } : best();
}

/** The peers' runs that an earlier report has for this case. */
function reusable(item: Case, earlier: Report | undefined): CaseResult['runs'] {
  const runs = Object.entries(earlier?.cases.find((other) => idOf(other) === idOf(item))?.runs ?? {});
  const peers = runs.filter(([solver, { verdict }]) => solver !== 'cocp' && verdict !== 'missing');
  return Object.fromEntries(peers.map(([solver, run]) => [solver, { reusedFrom: earlier?.date, ...run }]));
}

export async function runCase(given: Case, { solvers, earlier, versions, timeLimit }: Plan): Promise<CaseResult> {
  const chosen: readonly SolverName[] = solvers ?? (given.peers ? ['cocp', ...given.peers] : SOLVER_NAMES);
  const runs = reusable(given, earlier);
  for (const solver of chosen) if (!versions[solver]) runs[solver] ??= { verdict: 'missing' };
  const fresh = chosen.filter((solver) => !runs[solver]);

  const folder = mkdtempSync(join(tmpdir(), 'cocp-bench-'));
  const cleanUp = () => rmSync(folder, { recursive: true, force: true });
  process.once('exit', cleanUp);
  try {
    const request = JSON.stringify([given, fresh, folder]);
    const finished = await runProcess(process.execPath, [PREPARER, request], { seconds: PREPARE_SECONDS });
    if (finished.code !== 0) return { ...given, skipped: causeOf(finished), runs: {} };
    const { offers, ...facts }: Prepared = JSON.parse(finished.output);
    const item = { ...given, ...facts };
    for (const solver of fresh) {
      const offer = offers[solver];
      runs[solver] =
        offer && 'formulations' in offer
          ? await runBest(solver, offer.formulations, item, limitFor(item, timeLimit))
          : { verdict: 'unsupported', ...offer };
    }
    return { ...item, runs };
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}
