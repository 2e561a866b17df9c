// Run in a package's folder: compiles assembly/index.ts and embeds it in src/generated/binary.ts. Any FOLDER that is named is a
// further module, from assembly/FOLDER/index.ts to src/generated/FOLDER.ts. With --fused each also has a build that uses fused
// multiply-add. --plugin is for a package that may not use core's internals. --names keeps function names, for a profiler.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import asc from 'assemblyscript/asc';
import { embed, spellingFor, spellingModule } from './embed-wasm.js';
import { readManifest } from './workspace.js';

const flag = { type: 'boolean' };
const { values: flags, positionals } = parseArgs({
  options: { fused: flag, plugin: flag, names: flag },
  allowPositionals: true,
});
const isCore = readManifest('.').name === '@cocp/core';

// Engines swap in optimised code only between calls, so a function with a loop must stay a function even if it has
// one caller. Small helpers without loops must not. The compiler's own -O3 cannot be told so.
// Core's kernels only assess, a few times in a solve, so they are built for size.
class Optimise {
  afterCompile(module) {
    this.binaryen.setOptimizeLevel(3);
    this.binaryen.setShrinkLevel(0);
    this.binaryen.setOneCallerInlineMaxSize(isCore ? -1 : 0);
    this.binaryen.setFlexibleInlineMaxSize(isCore ? 12 : 30);
    module.optimize();
    module.optimize();
    if (module.emitText().includes('(data '))
      throw new Error('Kernels share one memory, so none may have static data.');
  }
}

async function compile(entry, features) {
  let binary;
  const options = ['-O0', '--runtime', 'stub', '--importMemory', '--noExportMemory', '--noAssert', '--use', 'abort='];
  // This level selects logarithms and exponentials that need no tables.
  if (flags.plugin) options.push('--shrinkLevel', '1');
  if (flags.names) options.push('--debug');
  const { error, stderr } = await asc.main([entry, '--outFile', 'kernels.wasm', '--enable', features, ...options], {
    transforms: [Optimise],
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary);
}

function write(file, source) {
  mkdirSync('src/generated', { recursive: true });
  const draft = `src/generated/${process.pid}.tmp`;
  writeFileSync(draft, source);
  renameSync(draft, `src/generated/${file}`);
}

const core = isCore ? '../wasm/module.js' : '@cocp/core/internal';
for (const folder of ['.', ...positionals]) {
  const [entry, name] = [`assembly/${folder}/index.ts`, folder === '.' ? 'binary' : folder];
  const portable = await compile(entry, 'simd');
  const binaries = { portable, fused: flags.fused && (await compile(entry, 'simd,relaxed-simd')) };
  const spelling = spellingFor(
    isCore ? portable : (await import('../packages/core/src/generated/binary.node.js')).portable(),
  );
  if (isCore) write('spelling.ts', spellingModule(spelling));
  write(`${name}.ts`, embed(binaries, { core, spelling, standalone: flags.plugin }));
  write(`${name}.node.js`, embed(binaries, { forNode: true }));
}
