type FromHex = (text: string, encoding: 'hex') => Uint8Array<ArrayBuffer>;

/** By the runtime's own decoder where it has one, since a loop that runs once is slow. */
export function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as { Buffer?: { from: FromHex } };
  const bytes = Buffer?.from(text, 'hex') ?? (Uint8Array as { fromHex?: FromHex }).fromHex?.(text, 'hex');
  if (bytes) return bytes;
  const digit = (i: number) => (text.charCodeAt(i) & 15) + 9 * (text.charCodeAt(i) >> 6);
  return new Uint8Array(text.length / 2).map((_, i) => 16 * digit(2 * i) + digit(2 * i + 1));
}

/** Kernels that are compiled on first use. `Kernels` describes their exports. */
export class KernelModule<Kernels> {
  declare readonly exports: Kernels;
  private compiled?: WebAssembly.Module;

  constructor(private readonly binary: () => Uint8Array<ArrayBuffer>) {}

  /** Each function that the kernels import from `host` is looked up when it is called. */
  instantiate(memory: WebAssembly.Memory, host: (name: string) => unknown): Kernels {
    this.compiled ??= new WebAssembly.Module(this.binary());
    const imports = { env: { memory }, host: new Proxy({}, { get: (_, name: string) => host(name) }) };
    return new WebAssembly.Instance(this.compiled, imports).exports as Kernels;
  }
}
