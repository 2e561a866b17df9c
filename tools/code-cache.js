// Compiling the JavaScript is half the time of a load and a small first solve, so the build keeps V8's bytecode.
// This file runs before anything is installed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

export const CODE = 'code.cjs';

const [OPEN, CLOSE] = ['(function (exports, require) {\n', '\n})'];

/**
 * A CommonJS module with the exports of CODE. It uses the cache where that is safe, and otherwise plain `require`.
 * Most of a load is the first touch of fresh memory, so one buffer serves for both parts of the cache.
 */
export const LOADER = `'use strict';
function fromCache() {
  const { closeSync, openSync, readSync } = require('node:fs');
  const { Script } = require('node:vm');
  // In a sandbox such as Jest's, the script would get the wrong globals.
  if (!(Script instanceof Function)) return;
  const [filename, files] = [require('node:path').join(__dirname, '${CODE}'), []];
  try {
    // V8 trusts bytecode from other builds of Node, and for any source of the same length. So both are checked here.
    files.push(openSync(\`\${__dirname}/\${process.version}-\${process.platform}-\${process.arch}.cache\`, 'r'));
    files.push(openSync(filename, 'r'));
    const [cache, code] = files;
    const read = (file, into, length = into.length) => into.subarray(0, readSync(file, into, 0, length));
    const lengths = read(cache, new Uint32Array(2), 8);
    const [buffer, piece] = [Math.max(...lengths), 32768].map(Buffer.allocUnsafeSlow);
    const source = read(cache, buffer, lengths[0]).toString();
    let end = ${OPEN.length};
    for (let part; (part = read(code, piece)).length > 0; end += part.length)
      if (!part.equals(buffer.subarray(end, end + part.length))) return;
    if (end + ${CLOSE.length} !== lengths[0]) return;
    return new Script(source, { filename, lineOffset: -1, cachedData: read(cache, buffer, lengths[1]) }).runInThisContext();
  } finally {
    for (const file of files) closeSync(file);
  }
}

let run;
try {
  run = fromCache();
} catch {}
if (run) run(exports, require);
else Object.assign(exports, require('./${CODE}'));
`;

/** Writes the cache for this build of Node: two lengths, the source of CODE, and the bytecode of all its functions. */
export function writeCodeCache(folder, packageName) {
  const source = OPEN + readFileSync(join(folder, CODE)) + CLOSE;
  setFlagsFromString('--no-lazy');
  // Stack traces take the file's name from the cache, which cannot know where it will be installed.
  const script = new Script(source, { filename: `${packageName}/dist/node/${CODE}`, lineOffset: -1 });
  // V8 accepts a cache only under the flags that were in force when it was written.
  setFlagsFromString('--lazy');
  const parts = [Buffer.from(source), script.createCachedData()];
  const lengths = Buffer.from(Uint32Array.from(parts, ({ length }) => length).buffer);
  const name = `${process.version}-${process.platform}-${process.arch}.cache`;
  writeFileSync(join(folder, name), Buffer.concat([lengths, ...parts]));
}
