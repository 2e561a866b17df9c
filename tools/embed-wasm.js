// Spells WebAssembly binaries as the text of a module, so that no bundler has a file to copy.

/** Printable characters, roughly from the commonest in minified code. Gzip then serves the code and the binary with one table. */
const ALPHABET = ',e=tinra)o(s:lc0.u?}+1*]&p[bm 3{-!h;<y/fd>2MvgS65xNw|RT4FAE_L8CPOzHk9D7BIQ~qVjJWUZX#GK^%Y@';
/** So many pairs become symbols of their own, from 256 on. An escape and one more character can then spell any symbol. */
const PAIRS = 32;
const ESCAPES = Math.ceil((256 + PAIRS) / ALPHABET.length);
/** The names of imports and exports stay as they are, in quotes, so that gzip matches them with the calls. */
const NAME = /([a-z]{2}[a-zA-Z]{4,})/;
/** The shortest run of characters that is worth copying. */
const RUN = 64;

/** Puts `symbol` in place of each occurrence of a pair. */
function join(symbols, [first, second], symbol) {
  const joined = [];
  for (let i = 0; i < symbols.length; i++) {
    const found = symbols[i] === first && symbols[i + 1] === second;
    joined.push(found ? symbol : symbols[i]);
    if (found) i++;
  }
  return joined;
}

/** The distinct numbers, from the commonest. */
function byFrequency(numbers) {
  const counts = new Map();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
}

/** Takes out the byte after each local.get, local.set and local.tee. What is left repeats far more often. */
function setLocalsAside(bytes) {
  const [code, locals] = [[], []];
  for (let i = 0; i < bytes.length; i++) {
    code.push(bytes[i]);
    if (bytes[i] >= 0x20 && bytes[i] <= 0x22) locals.push(bytes[++i]);
  }
  return { code, locals };
}

/** The table of a byte-pair encoding that suits a binary. Core's serves every module, so that a download holds one table. */
export function spellingFor(sample) {
  const pairs = [];
  let symbols = setLocalsAside(sample).code;
  while (pairs.length < PAIRS) {
    const [commonest] = byFrequency(symbols.slice(1).map((second, i) => 512 * symbols[i] + second));
    pairs.push([commonest >> 9, commonest & 511]);
    symbols = join(symbols, pairs.at(-1), 255 + pairs.length);
  }
  return { pairs, common: byFrequency(symbols).slice(0, ALPHABET.length - ESCAPES) };
}

/** The module from which core's `unpack` reads that table. */
export const spellingModule = ({ pairs, common }) => `// Written by tools/build-wasm.js.
export const ALPHABET = '${ALPHABET}';
export const COMMON = [${common}];
export const PAIRS = [${pairs.flat()}];
`;

/** For downloads: common symbols and small operands take one character, and the others two. See `unpack` in core. */
function compact({ pairs, common }) {
  const { length } = ALPHABET;
  const spell = (rank, value) =>
    rank >= 0 && rank < common.length
      ? ALPHABET[rank]
      : ALPHABET[common.length + Math.floor(value / length)] + ALPHABET[value % length];
  const spellSymbols = (text) => text.replace(/./gs, (c) => spell(common.indexOf(c.charCodeAt(0)), c.charCodeAt(0)));
  return {
    header: (core) => `import { unpack } from '${core}';\n`,
    encode(bytes) {
      const { code, locals } = setLocalsAside(bytes);
      const symbols = pairs.reduce((sofar, pair, k) => join(sofar, pair, 256 + k), code);
      const parts = String.fromCharCode(...symbols).split(NAME);
      const spelt = parts.map((part, k) => (k % 2 ? `"${part}"` : spellSymbols(part)));
      return [...spelt, '$', ...locals.map((local) => spell(local, local))].join('');
    },
    decode: (text) => `unpack(${text})`,
  };
}

/** For Node, which decodes it natively. A loop that runs once would cost a first solve milliseconds. */
const hexadecimal = () => ({
  header: () => '',
  encode: (bytes) => bytes.toString('hex'),
  decode: (text) => `Buffer.from(${text}, 'hex')`,
});

/** For a small binary in a plugin, which serves under any version of core. */
const base64 = () => ({
  header: () => '',
  encode: (bytes) => bytes.toString('base64'),
  decode: (text) => `Uint8Array.from(atob(${text}), (character) => character.charCodeAt(0))`,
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
export function embed({ portable, fused }, { forNode, standalone, core, spelling }) {
  const { header, encode, decode } = forNode ? hexadecimal() : standalone ? base64() : compact(spelling);
  const text = encode(portable);
  const typed = (type) => (forNode ? '' : `: ${type}`);
  const source = `// Written by tools/build-wasm.js.\n${header(core)}const text = '${text}';
const decode = (spelt${typed('string')}) => ${decode('spelt')};
export const portable = () => decode(text);\n`;
  if (!fused) return source;
  return `${source}const edits = ()${typed('[string, number, number][]')} => ${JSON.stringify(edits(text, encode(fused)))};
export const fused = () => decode(edits().map(([fresh, start, end]) => fresh + text.slice(start, end)).join(''));\n`;
}
