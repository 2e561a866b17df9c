// Run in a package's folder, after `tsc -b` has written its declarations: joins each entry point's modules into one file.
// Node spends about a millisecond on every module that it loads, which for hundreds of them outweighs a small solve.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

for (const name of readdirSync('dist')) if (/^shared.*\.js$/.test(name)) rmSync(`dist/${name}`);

buildSync({
  entryPoints: Object.values(exports).map((target) => target.default.replace('dist', 'src').replace(/js$/, 'ts')),
  outdir: 'dist',
  chunkNames: 'shared-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  target: 'es2022',
  charset: 'utf8',
  logLevel: 'warning',
});
