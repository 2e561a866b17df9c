import { kernelModule } from './module.js';

const PAGE = 65_536;
/** The kernels' static data and packing space: see assembly/memory.ts. */
const RESERVED = 16 * PAGE;
/** Pays for the alignment of 4,096 views, so that callers need only add up their lengths. */
const SLACK = PAGE;
/** One page short of 4 GB, so that the address just past any view still fits 32 bits. */
const MOST_PAGES = 65_535;
const POOLED_COUNT = 8;
const POOLED_BYTES = 32 * 2 ** 20;

interface Instance {
  readonly buffer: ArrayBuffer;
  readonly exports: WebAssembly.Exports;
  /** Memory from here on has never been handed out, so it is still zero. */
  untouched: number;
}

const pool: Instance[] = [];

/** For valid input that is too large. The code lets a caller tell it from the RangeErrors that mean a bug. */
export const capacityError = (message: string): RangeError =>
  Object.assign(new RangeError(message), { code: 'COCP_CAPACITY' });

function instantiate(pages: number): Instance {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(kernelModule(), { env: { memory } });
  return { buffer: memory.buffer, exports, untouched: RESERVED };
}

/** Takes the smallest pooled instance that is large enough. */
function reuse(bytes: number): Instance | undefined {
  const index = pool.findIndex(({ buffer }) => buffer.byteLength >= bytes);
  return index < 0 ? undefined : pool.splice(index, 1)[0];
}

/** A fixed block of WebAssembly memory with the kernels that work in it. It never grows, so its views never detach. */
export class Arena {
  private next = RESERVED;

  private constructor(private instance: Instance | undefined) {}

  /** An arena with room for views of `bytes` in all. Past 4,096 views, add 16 bytes for each one's alignment. */
  static acquire(bytes: number): Arena {
    if (!(bytes >= 0)) throw new RangeError(`An arena's size must be a number of bytes, found ${bytes}`);
    const pages = Math.ceil((RESERVED + SLACK + bytes) / PAGE);
    if (pages > MOST_PAGES) {
      const size = (bytes / 2 ** 30).toFixed(1);
      throw capacityError(`This needs ${size} GB of working memory in one block, past WebAssembly's limit of 4 GB`);
    }
    return new Arena(reuse(pages * PAGE) ?? instantiate(pages));
  }

  /** A zeroed view, aligned to 16 bytes. Its `byteOffset` is its address for the raw kernels. */
  float64(length: number): Float64Array {
    return new Float64Array(this.live().buffer, this.allocate(8 * length), length);
  }

  /** As `float64`. */
  int32(length: number): Int32Array {
    return new Int32Array(this.live().buffer, this.allocate(4 * length), length);
  }

  /** The address of a view, which must lie in this arena. */
  address(view: Float64Array | Int32Array): number {
    if (view.buffer !== this.live().buffer) throw new RangeError('A kernel was given an array from outside its arena');
    return view.byteOffset;
  }

  /** The raw exports of assembly/index.ts, under the caller's description of those it uses. They check nothing. */
  kernels<Kernels>(): Kernels {
    return this.live().exports as Kernels;
  }

  /** Offers the memory for reuse, after which its views must be left alone. An arena never released is just collected. */
  release(): void {
    const { instance } = this;
    this.instance = undefined;
    if (!instance || instance.buffer.byteLength > POOLED_BYTES) return;
    pool.push(instance);
    pool.sort((a, b) => a.buffer.byteLength - b.buffer.byteLength);
    // The smallest goes, because any other can do its work.
    if (pool.length > POOLED_COUNT) pool.shift();
  }

  private live(): Instance {
    if (!this.instance) throw new Error('This arena has been released');
    return this.instance;
  }

  private allocate(bytes: number): number {
    const instance = this.live();
    const start = this.next;
    const end = start + 16 * Math.ceil(bytes / 16);
    if (!(bytes >= 0 && end <= instance.buffer.byteLength)) {
      throw new RangeError(`An arena with ${instance.buffer.byteLength - start} bytes left was asked for ${bytes}`);
    }
    if (start < instance.untouched)
      new Uint8Array(instance.buffer, start, Math.min(end, instance.untouched) - start).fill(0);
    instance.untouched = Math.max(instance.untouched, end);
    this.next = end;
    return start;
  }
}
