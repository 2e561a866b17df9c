// Run in a package's folder: compiles assembly/index.ts and embeds it in src/generated/binary.ts, so that no bundler has a file to
// copy. With --fused it also embeds a build that uses fused multiply-add. --names keeps function names, for a profiler.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Engines swap in optimised code only between calls, so a function with a loop must stay a function even if it has
// one caller. Small helpers without loops must not. The compiler's own -O3 cannot be told so.
class Optimise {
  afterCompile(module) {
    this.binaryen.setOptimizeLevel(3);
    this.binaryen.setShrinkLevel(0);
    this.binaryen.setOneCallerInlineMaxSize(0);
    this.binaryen.setFlexibleInlineMaxSize(80);
    module.optimize();
    module.optimize();
    if (module.emitText().includes('(data '))
      throw new Error('Kernels share one memory, so none may have static data.');
  }
}

async function compile(features) {
  let binary;
  const options = ['-O0', '--runtime', 'stub', '--importMemory', '--noExportMemory', '--noAssert', '--use', 'abort='];
  if (process.argv.includes('--names')) options.push('--debug');
  const { error, stderr } = await asc.main(
    ['assembly/index.ts', '--outFile', 'kernels.wasm', '--enable', features, ...options],
    {
      transforms: [Optimise],
      writeFile(name, contents) {
        if (name.endsWith('.wasm')) binary = contents;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary);
}

/** The shortest run of bytes that is worth copying. */
const RUN = 16;

/** Spells `target` as triples: some bytes, and then a range of `known`. Two whole binaries would compress to twice the size. */
function edits(known, target) {
  const list = [];
  let from = 0;
  for (let at = 0, end = 0; at + RUN <= target.length; ) {
    const run = target.subarray(at, at + RUN);
    const ahead = known.indexOf(run, end);
    const start = ahead >= 0 && ahead < end + 4 * RUN ? ahead : known.indexOf(run);
    if (start < 0) {
      at++;
      continue;
    }
    const fresh = target.toString('hex', from, at);
    for (end = start; at < target.length && known[end] === target[at]; end++) at++;
    list.push([fresh, start, end]);
    from = at;
  }
  return [...list, [target.toString('hex', from), 0, 0]];
}

// Hexadecimal keeps the bytes' boundaries, so it compresses far better than base 64.
const portable = await compile('simd');
let source = `// Written by tools/build-wasm.js.\nexport const portable: string = '${portable.toString('hex')}';\n`;
if (process.argv.includes('--fused')) {
  const list = JSON.stringify(edits(portable, await compile('simd,relaxed-simd')));
  source += `export const fusedEdits = (): readonly (readonly [string, number, number])[] => ${list};\n`;
}
mkdirSync('src/generated', { recursive: true });
const draft = `src/generated/${process.pid}.tmp`;
writeFileSync(draft, source);
renameSync(draft, 'src/generated/binary.ts');
