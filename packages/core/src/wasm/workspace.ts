import type { SparseMatrix } from '../numeric/sparse.js';
import { poll } from '../run/watchdog.js';
import { unsupportedError } from './compile.js';
import type { KernelModule } from './module.js';
import { Placed } from './placed.js';
import { Pool } from './pool.js';

/** A place in a workspace, in bytes. */
export type Address = number;

type Host = Record<string, (a: number, b: number, c: number) => unknown>;

const PAGE = 65_536;
/** The first megabyte is the kernels' own. It holds the two ends of the free memory, and the packed operands of a product. */
const RESERVED = 16 * PAGE;
const [BOTTOM, TOP] = [4, 5];
/** One page short of 4 GB, so that the address just past any array still fits 32 bits. */
const MOST_BYTES = 65_535 * PAGE;

/** For valid input that is too large. The code lets a caller tell it from the RangeErrors that mean a bug. */
export const capacityError = (message: string): RangeError =>
  Object.assign(new RangeError(message), { code: 'COCP_CAPACITY' });

class Overflow extends RangeError {
  constructor(
    readonly space: Workspace,
    readonly bytes: number,
  ) {
    super(`A workspace with ${space.free} bytes left was asked for ${bytes}`);
  }
}

/** Those with contents worth keeping are not lent for other work. */
const pools = { empty: new Pool<Workspace>(), filled: new Pool<Workspace>() };

/**
 * A block of WebAssembly memory, with the kernels that work in it. It never grows, so its views never detach. Lasting arrays rise
 * from the bottom, and scratch falls from the top; assembly/shared/heap.ts takes from the same two ends.
 */
export class Workspace {
  /** The kernels call its methods back. */
  host?: object;
  /** Says what the memory holds, for whoever acquires it next. */
  contents?: object;
  /** Whether the memory has never been used, and so is all zeros. */
  pristine = true;
  readonly f64: Float64Array;
  readonly i32: Int32Array;
  private readonly u32: Uint32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly buffer: ArrayBuffer;
  private readonly instances = new Map<object, unknown>();
  private readonly staged: { view: Float64Array; address: Address; top: Address }[] = [];

  private constructor(readonly capacity: number) {
    // Every kernel needs a workspace, so nothing uses WebAssembly before this line.
    if (!globalThis.WebAssembly) throw unsupportedError();
    this.memory = new WebAssembly.Memory({ initial: capacity / PAGE, maximum: capacity / PAGE });
    this.buffer = this.memory.buffer;
    this.f64 = new Float64Array(this.buffer);
    this.i32 = new Int32Array(this.buffer);
    this.u32 = new Uint32Array(this.buffer);
  }

  /** An empty workspace with room for `bytes`. It is left as it was if it still holds `contents`. */
  static acquire(bytes: number, contents?: object): Workspace {
    poll();
    const capacity = PAGE * Math.ceil((RESERVED + bytes) / PAGE);
    if (capacity > MOST_BYTES) {
      const size = (bytes / 2 ** 30).toFixed(1);
      throw capacityError(`This needs ${size} GB of working memory in one block, past WebAssembly's limit of 4 GB`);
    }
    const space = (contents ? pools.filled : pools.empty).take(capacity) ?? new Workspace(capacity);
    if (!contents || space.contents !== contents) {
      space.contents = undefined;
      space.bottom = RESERVED;
    }
    space.top = space.capacity;
    space.staged.length = 0;
    return space;
  }

  /** Runs `work` in a workspace of about `bytes`, and again in a larger one for as long as it runs out of room. */
  static build<T>(bytes: number, work: (space: Workspace) => T, contents?: object): T {
    for (let size = Math.min(bytes, MOST_BYTES - RESERVED); ; ) {
      const space = Workspace.acquire(size, contents);
      try {
        return work(space);
      } catch (error) {
        if (!(error instanceof Overflow && error.space === space)) throw error;
        const needed = space.capacity - RESERVED - space.free + error.bytes;
        const most = space.capacity < MOST_BYTES ? MOST_BYTES - RESERVED : Infinity;
        size = Math.max(needed, Math.min(most, 1.5 * needed + bytes));
      }
    }
  }

  /** Offers the memory for reuse, after which its views must be left alone. One that is never released is just collected. */
  release(): void {
    this.host = undefined;
    this.pristine = false;
    const pool = this.contents ? pools.filled : pools.empty;
    pool.put(this);
  }

  kernels<Kernels>(module: KernelModule<Kernels>): Kernels {
    let kernels = this.instances.get(module) as Kernels | undefined;
    if (!kernels) {
      kernels = module.instantiate(this.memory, (name) => this.#importOf(name));
      this.instances.set(module, kernels);
    }
    return kernels;
  }

  /** Each has three parameters, as the kernels declare them. */
  #importOf(name: string): Host[string] {
    return (a, b, c) =>
      name === 'overflow' ? this.expect(a * b) : name === 'poll' ? poll() : (this.host as Host)[name](a, b, c);
  }

  /** The ends of the free memory. To set one back is to free what was taken since. */
  get bottom(): Address {
    return this.u32[BOTTOM];
  }

  set bottom(address: Address) {
    this.u32[BOTTOM] = 16 * Math.ceil(address / 16);
  }

  get top(): Address {
    return this.u32[TOP];
  }

  set top(address: Address) {
    this.u32[TOP] = 16 * Math.floor(address / 16);
  }

  get free(): number {
    return this.top - this.bottom;
  }

  /** Throws unless that much is free. */
  expect(bytes: number): void {
    if (!(bytes >= 0 && bytes <= this.free)) throw new Overflow(this, bytes);
  }

  /** Memory that has not been cleared. */
  allocate(bytes: number, lasting = true): Address {
    this.expect(bytes);
    const { bottom } = this;
    if (lasting) this.bottom = bottom + bytes;
    else this.top -= bytes;
    return lasting ? bottom : this.top;
  }

  /** A view of the numbers at an address. Kernels return addresses as signed integers, which serve too. */
  doubles(address: Address, length: number): Float64Array {
    return Placed.mark(new Float64Array(this.buffer, address >>> 0, length), this, address);
  }

  integers(address: Address, length: number): Int32Array {
    return Placed.mark(new Int32Array(this.buffer, address >>> 0, length), this, address);
  }

  /** A lasting array of zeros. */
  float64(length: number): Float64Array {
    return this.doubles(this.allocate(8 * length), length).fill(0);
  }

  int32(length: number): Int32Array {
    return this.integers(this.allocate(4 * length), length).fill(0);
  }

  /** Copies numbers in. */
  put(values: ArrayLike<number>, lasting = true): Address {
    const address = this.allocate(8 * values.length, lasting);
    if (values.length > 0) this.f64.set(values, address / 8);
    return address;
  }

  putIntegers(values: ArrayLike<number>, lasting = true): Address {
    const address = this.allocate(4 * values.length, lasting);
    if (values.length > 0) this.i32.set(values, address / 4);
    return address;
  }

  /** The address of a `Matrix` of assembly/shared/matrix.ts. The matrix is copied in, unless it came from `matrixAt`. */
  putMatrix(M: SparseMatrix, lasting = true): Address {
    const own = Placed.addressOf(M, this);
    if (own) return own;
    const address = this.allocate(20, lasting);
    const { i32 } = this;
    const first = address / 4;
    i32[first] = M.rows;
    i32[first + 1] = M.columns;
    i32[first + 2] = this.putIntegers(M.starts, lasting);
    i32[first + 3] = this.putIntegers(M.indices, lasting);
    i32[first + 4] = this.put(M.values, lasting);
    return address;
  }

  /** Views of the matrix at an address. */
  matrixAt(address: Address): SparseMatrix {
    const { i32 } = this;
    const first = address >>> 2;
    const columns = i32[first + 1];
    const starts = this.integers(i32[first + 2], columns + 1);
    const indices = this.integers(i32[first + 3], starts[columns]);
    const values = this.doubles(i32[first + 4], starts[columns]);
    return Placed.mark({ rows: i32[first], columns, starts, indices, values }, this, address);
  }

  /** The address of one of this workspace's own views or matrices, and 0 for any other. */
  addressOf(own: object): Address {
    return Placed.addressOf(own, this);
  }

  /** The address of any array, for one call of a kernel. One from elsewhere is copied in, and `settle` copies it back. */
  at(view: Float64Array): Address {
    return Placed.addressOfVector(view, this) || this.#stage(view);
  }

  settle(): void {
    if (this.staged.length > 0) this.#unstage();
  }

  #stage(view: Float64Array): Address {
    if (view.buffer === this.buffer) return view.byteOffset;
    for (const known of this.staged) if (known.view === view) return known.address;
    const { top } = this;
    const address = this.put(view, false);
    this.staged.push({ view, address, top });
    return address;
  }

  #unstage(): void {
    for (const { view, address } of this.staged) view.set(new Float64Array(this.buffer, address, view.length));
    this.top = this.staged[0].top;
    this.staged.length = 0;
  }
}
