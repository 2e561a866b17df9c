// Compares each entry point's exports, with their signatures, against its report in api/. --update rewrites the reports.
// Then fails on whatever the reports in api/released/ have that is now removed or narrowed. --release replaces those.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { findBreaks, reportName } from './api-breaks.js';
import { conclude, listEntryPoints, root } from './workspace.js';

const reports = join(root, 'api');
const released = join(reports, 'released');
const drafts = mkdtempSync(join(tmpdir(), 'cocp-api-'));
const silent = { default: { logLevel: 'none' } };

const entryPoints = listEntryPoints().map(({ specifier, folder, target }) => ({
  specifier,
  folder,
  types: join(folder, target.types),
  code: pathToFileURL(join(folder, target.default)),
  report: `${reportName(specifier)}.api.md`,
}));

const reportsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.api.md'));
const readReports = (folder) =>
  Object.fromEntries(reportsIn(folder).map((name) => [name.split('.')[0], readFileSync(join(folder, name), 'utf8')]));

const configure = ({ folder, types, report }) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'nodenext', lib: ['es2023', 'webworker'], types: [], strict: true },
          files: entryPoints.map((entry) => entry.types),
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: drafts,
        reportTempFolder: drafts,
        // A type that a public signature mentions is part of the promise, whether or not it is exported.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });

/** Notes on doc comments are dropped, so that only a change of API changes a report. */
function describe(entry, compilerState) {
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error';
  };
  const { succeeded } = Extractor.invoke(configure(entry), { localBuild: true, compilerState, messageCallback });
  if (!succeeded) throw new Error(`API Extractor could not read ${entry.types}.`);
  const draft = join(drafts, entry.report);
  const notes = /^ *\/\/ (@public|@public \(undocumented\)|\(undocumented\)|\(No @packageDocumentation.*)\n/gm;
  writeFileSync(draft, readFileSync(draft, 'utf8').replace(notes, ''));
  return draft;
}

function* compare() {
  const update = process.argv.includes('--update');
  const compilerState = CompilerState.create(configure(entryPoints[0]));
  if (update) for (const name of reportsIn(reports)) rmSync(join(reports, name));
  for (const entry of entryPoints) {
    const [report, draft] = [join(reports, entry.report), describe(entry, compilerState)];
    if (update) writeFileSync(report, readFileSync(draft));
    if (existsSync(report) && readFileSync(report).equals(readFileSync(draft))) continue;
    spawnSync('git', ['--no-pager', 'diff', '--no-index', report, draft], { stdio: 'inherit' });
    yield `api/${entry.report} is out of date. If the change breaks no program, run "npm run update:api".`;
  }
  for (const name of reportsIn(reports)) {
    if (!entryPoints.some(({ report }) => report === name)) yield `api/${name} describes an entry point that is gone.`;
  }
}

/** What each entry point exports at run time. A report shows a class alike whether it is exported or only its type is. */
async function listValues() {
  const promised = entryPoints.filter(({ specifier }) => !specifier.endsWith('/internal'));
  const list = async ({ specifier, code }) => Object.keys(await import(code)).map((name) => `${specifier} ${name}`);
  return (await Promise.all(promised.map(list))).flat();
}

function* compareWithRelease(values) {
  const lost = readFileSync(join(released, 'values.txt'), 'utf8')
    .trim()
    .split('\n')
    .filter((line) => !values.includes(line));
  const breaks = [
    ...findBreaks(readReports(released), readReports(drafts)),
    ...lost.map((line) => `${line.replace(' ', ' no longer exports ')} at run time`),
  ];
  for (const sentence of breaks) yield `${sentence}. This breaks programs written against the release.`;
}

function release(values) {
  rmSync(released, { recursive: true });
  cpSync(drafts, released, { recursive: true });
  writeFileSync(join(released, 'values.txt'), `${values.join('\n')}\n`);
}

try {
  const values = await listValues();
  const faults = [...compare(), ...compareWithRelease(values)];
  if (faults.length === 0 && process.argv.includes('--release')) release(values);
  conclude(faults, `${entryPoints.length} entry points match their reports, and keep all that was released.`);
} finally {
  rmSync(drafts, { recursive: true });
}
