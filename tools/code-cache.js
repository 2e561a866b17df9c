// Compiling the JavaScript is half the time of a load and a small first solve, so the build keeps V8's bytecode.
// This file runs before anything is installed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

export const CODE = 'code.cjs';

const [OPEN, CLOSE] = ['(function (exports, require) {\n', '\n})'];

/** A CommonJS module with the exports of CODE. It uses the cache where that is safe, and otherwise plain `require`. */
export const LOADER = `'use strict';
function fromCache() {
  try {
    const { readFileSync } = require('node:fs');
    const { Script } = require('node:vm');
    // In a sandbox such as Jest's, the script would get the wrong globals.
    if (!(Script instanceof Function)) return;
    // V8 trusts bytecode from other builds of Node, and for any source of the same length. So both are checked here.
    const cache = readFileSync(\`\${__dirname}/\${process.version}-\${process.platform}-\${process.arch}.cache\`);
    const filename = require('node:path').join(__dirname, '${CODE}');
    const code = readFileSync(filename);
    if (!code.equals(cache.subarray(0, code.length))) return;
    const source = ${JSON.stringify(OPEN)} + code + ${JSON.stringify(CLOSE)};
    return new Script(source, { filename, lineOffset: -1, cachedData: cache.subarray(code.length) }).runInThisContext();
  } catch {}
}

const run = fromCache();
if (run) run(exports, require);
else Object.assign(exports, require('./${CODE}'));
`;

/** Writes the cache for this build of Node: the source of CODE, then the bytecode of all its functions. */
export function writeCodeCache(folder, packageName) {
  const code = readFileSync(join(folder, CODE));
  setFlagsFromString('--no-lazy');
  // Stack traces take the file's name from the cache, which cannot know where it will be installed.
  const script = new Script(OPEN + code + CLOSE, { filename: `${packageName}/dist/node/${CODE}`, lineOffset: -1 });
  // V8 accepts a cache only under the flags that were in force when it was written.
  setFlagsFromString('--lazy');
  const name = `${process.version}-${process.platform}-${process.arch}.cache`;
  writeFileSync(join(folder, name), Buffer.concat([code, script.createCachedData()]));
}
