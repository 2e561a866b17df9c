/** The engines give these failures no type or code of their own, so only the wording tells them from other errors. */
const ALLOCATION_FAILURES = [
  // V8. Its message for a typed array quotes the length, and a negative one is a bug.
  /^Array buffer allocation failed/,
  /^Invalid typed array length: \d{9}/,
  /^(Map|Set) maximum size exceeded/,
  /^WebAssembly\.\w+\(\): (could not allocate memory|Out of memory)/,
  // JavaScriptCore and SpiderMonkey. The latter's "invalid array length" is left out, as it also covers negative lengths.
  /^out of memory/i,
  /^length too large/,
  /^allocation size overflow/,
];

/**
 * A sentence for the result if `thrown` means that memory has run out, and otherwise undefined.
 * The packages mark the RangeErrors for their own size limits with the code COCP_CAPACITY.
 */
export function describeMemoryFailure(thrown: unknown): string | undefined {
  // SpiderMonkey throws a bare string or an InternalError. `instanceof` would miss the errors of another realm.
  const { code, message } = typeof thrown === 'string' ? { message: thrown } : Object(thrown);
  if (typeof message !== 'string') return undefined;
  const sentence = message.replace(/\.?$/, '.');
  if (code === 'COCP_CAPACITY') return sentence;
  return ALLOCATION_FAILURES.some((wording) => wording.test(message)) ? `Memory ran out: ${sentence}` : undefined;
}
