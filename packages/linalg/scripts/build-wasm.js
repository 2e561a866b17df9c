// Compiles assembly/ and embeds the binaries in src/generated/binary.ts, so that no bundler has a file to copy.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));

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
  }
}

async function compile(features) {
  let binary;
  const options = ['-O0', '--runtime', 'stub', '--importMemory', '--noExportMemory', '--noAssert', '--use', 'abort='];
  const { error, stderr } = await asc.main(
    ['assembly/index.ts', '--baseDir', root, '--outFile', 'kernels.wasm', '--enable', features, ...options],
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

/** Spells `target` as triples: some bytes in base 64, and then a range of `known`. Two whole binaries would compress to twice the size. */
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
    const fresh = target.toString('base64', from, at);
    for (end = start; at < target.length && known[end] === target[at]; end++) at++;
    list.push([fresh, start, end]);
    from = at;
  }
  return [...list, [target.toString('base64', from), 0, 0]];
}

const portable = await compile('simd');
const fused = await compile('simd,relaxed-simd');
const source = `// Written by scripts/build-wasm.js.
export const portable: string = '${portable.toString('base64')}';
export const fusedEdits: readonly (readonly [string, number, number])[] = ${JSON.stringify(edits(portable, fused))};
`;
mkdirSync(`${root}src/generated`, { recursive: true });
const draft = `${root}src/generated/${process.pid}.tmp`;
writeFileSync(draft, source);
renameSync(draft, `${root}src/generated/binary.ts`);
