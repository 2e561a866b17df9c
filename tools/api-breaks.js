// Holds the API reports against those of the last release.
import { join } from 'node:path';
import { RECEIVED, SUPPLIED, TypeComparison, ts } from './compare-types.js';
import { root } from './workspace.js';

const { SymbolFlags } = ts;
const OPTIONS = { module: 'nodenext', lib: ['es2023', 'webworker'], types: [], strict: true };
/** The codes of "cannot find" errors. What is not found becomes `any`, which would pass every comparison. */
const UNRESOLVED = [2304, 2305, 2307];

/** The name of an entry point's report: `core-data` for `@cocp/core/data`. */
export const reportName = (specifier) => specifier.replace('@cocp/', '').replaceAll('/', '-');

/** A report's code as a module that imports the reports beside it. */
function moduleOf(report) {
  const code = report.match(/^```ts\n(.*)^```/ms)[1];
  const relink = (_, specifier) => `from './${reportName(specifier)}.js'`;
  return `${code.replace(/from ['"](cocp|@cocp\/[\w/-]+)['"]/g, relink)}\nexport {};\n`;
}

/** These files exist only in memory. They are placed in the workspace so that they find its dependencies. */
const pathOf = (side, name) => join(root, 'api', side, `${name}.d.ts`).replaceAll('\\', '/');

function compile(sides) {
  const files = new Map(
    Object.entries(sides).flatMap(([side, reports]) =>
      Object.entries(reports).map(([name, report]) => [pathOf(side, name), moduleOf(report)]),
    ),
  );
  const { options } = ts.convertCompilerOptionsFromJson(OPTIONS, root);
  const host = {
    ...ts.createCompilerHost(options),
    directoryExists: undefined,
    fileExists: (path) => files.has(path) || ts.sys.fileExists(path),
    getSourceFile: (path, version) => ts.createSourceFile(path, files.get(path) ?? ts.sys.readFile(path), version),
  };
  const program = ts.createProgram([...files.keys()], options, host);
  for (const path of files.keys()) {
    const error = program
      .getSemanticDiagnostics(program.getSourceFile(path))
      .find(({ code }) => UNRESOLVED.includes(code));
    if (error) throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`);
  }
  return program;
}

/** What has been removed or narrowed, as sentences. Both arguments map the names of reports to their text. */
export function findBreaks(released, present) {
  const program = compile({ released, present });
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportsOf = (side, name) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(pathOf(side, name)));
    return new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, resolve(symbol)]));
  };

  const breaks = [];
  const pairs = [];
  for (const entry of Object.keys(released).filter((name) => !name.endsWith('-internal'))) {
    if (!(entry in present)) {
      breaks.push(`The entry point ${entry} is gone`);
      continue;
    }
    const kept = exportsOf('present', entry);
    for (const [name, before] of exportsOf('released', entry)) {
      const now = kept.get(name);
      const isLost = (meaning) => before.flags & meaning && !(now?.flags & meaning);
      if (isLost(SymbolFlags.Value) || isLost(SymbolFlags.Type)) breaks.push(`${entry} no longer exports ${name}`);
      else pairs.push({ name, before, now });
    }
  }

  // The values come first, since they show which way each type goes. One that none of them mentions may go either way.
  const comparison = new TypeComparison(checker);
  for (const { name, before, now } of pairs.filter(({ before }) => before.flags & SymbolFlags.Value)) {
    breaks.push(...comparison.compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now), RECEIVED, name));
  }
  for (const { name, before, now } of pairs.filter(({ before }) => before.flags & SymbolFlags.Type)) {
    const [was, is] = [before, now].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
    for (const flow of comparison.flows.get(before) ?? [RECEIVED, SUPPLIED]) {
      breaks.push(...comparison.compare(was, is, flow, name));
    }
  }
  return [...new Set(breaks)];
}
