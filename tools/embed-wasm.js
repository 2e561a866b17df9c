// Spells WebAssembly binaries as the text of a module, so that no bundler has a file to copy.

/** Printable characters, from the commonest in minified code. Gzip then serves the code and the binary with one table. */
const ALPHABET = 'etrnsi,o.()al= uhc;fd0:{}m+p][gw1bvy&*<>?x2-!M/|k4A36zSEqR8CP_IFTj5O7NDL9HBGQJVWUZ#Y%^KX~@';
const ESCAPES = 4;
/** The shortest run of characters that is worth copying. */
const RUN = 24;

/** For downloads: common bytes take one character and the others two, which gzips as well as the bytes do. See `unpack` in core. */
function compact(sample) {
  const counts = Array(256).fill(0);
  for (const byte of sample) counts[byte]++;
  const common = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, ALPHABET.length - ESCAPES);
  const spell = (byte) => ALPHABET[common.indexOf(byte)] ?? ALPHABET[common.length + (byte >> 6)] + ALPHABET[byte & 63];
  return {
    header: (core) => `import { unpack } from '${core}';\n`,
    encode: (bytes) => Array.from(bytes, spell).join(''),
    decode: (text) => `unpack(${text}, '${ALPHABET}', [${common}])`,
  };
}

/** For Node, which decodes it natively. A loop that runs once would cost a first solve milliseconds. */
const hexadecimal = () => ({
  header: () => '',
  encode: (bytes) => bytes.toString('hex'),
  decode: (text) => `Buffer.from(${text}, 'hex')`,
});

/** Spells `target` as triples: some text, and then a range of `known`. Two whole binaries would compress to twice the size. */
function edits(known, target) {
  const list = [];
  let from = 0;
  for (let at = 0, end = 0; at + RUN <= target.length; ) {
    const run = target.slice(at, at + RUN);
    const ahead = known.indexOf(run, end);
    const start = ahead >= 0 && ahead < end + 4 * RUN ? ahead : known.indexOf(run);
    if (start < 0) {
      at++;
      continue;
    }
    const fresh = target.slice(from, at);
    for (end = start; at < target.length && known[end] === target[at]; end++) at++;
    list.push([fresh, start, end]);
    from = at;
  }
  return [...list, [target.slice(from), 0, 0]];
}

/** A module that exports `portable()`, and `fused()` if there is such a binary. `core` is where it finds `unpack`. */
export function embed({ portable, fused }, { forNode, core }) {
  const { header, encode, decode } = (forNode ? hexadecimal : compact)(portable);
  const text = encode(portable);
  const typed = (type) => (forNode ? '' : `: ${type}`);
  const source = `// Written by tools/build-wasm.js.\n${header(core)}const text = '${text}';
const decode = (spelt${typed('string')}) => ${decode('spelt')};
export const portable = () => decode(text);\n`;
  if (!fused) return source;
  return `${source}const edits = ()${typed('[string, number, number][]')} => ${JSON.stringify(edits(text, encode(fused)))};
export const fused = () => decode(edits().map(([fresh, start, end]) => fresh + text.slice(start, end)).join(''));\n`;
}
