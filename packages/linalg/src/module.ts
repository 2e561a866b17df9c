import { fusedEdits, portable } from './generated/binary.js';

/** A module whose one function is `f64x2.relaxed_madd` of its argument. It is valid where relaxed SIMD is on. */
const PROBE = 'AGFzbQEAAAABBgFgAXsBewMCAQAKDQELACAAIAAgAP2HAgs=';

let compiled: WebAssembly.Module | undefined;

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The binary with fused multiply-add is stored as its differences from the portable one. */
export function kernelBinary(fused: boolean): Uint8Array<ArrayBuffer> {
  const text = atob(portable);
  return bytesOf(fused ? fusedEdits.map(([fresh, start, end]) => atob(fresh) + text.slice(start, end)).join('') : text);
}

/** The kernels, compiled on first use, with fused multiply-add where the runtime has it. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(kernelBinary(WebAssembly.validate(bytesOf(atob(PROBE)))));
  return compiled;
}
