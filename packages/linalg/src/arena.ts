import { Workspace } from '@cocp/core/internal';
import { denseModule } from './module.js';

/** Pays for the alignment of 4,096 views, so that callers need only add up their lengths. */
const SLACK = 65_536;

/** A fixed block of WebAssembly memory with the kernels that work in it. It never grows, so its views never detach. */
export class Arena {
  private readonly buffer: ArrayBufferLike;
  private readonly exports: unknown;

  private constructor(private space: Workspace | undefined) {
    this.buffer = this.live().f64.buffer;
    this.exports = this.live().kernels(denseModule);
  }

  /** An arena with room for views of `bytes` in all. Past 4,096 views, add 16 bytes for each one's alignment. */
  static acquire(bytes: number): Arena {
    if (!(bytes >= 0)) throw new RangeError(`An arena's size must be a number of bytes, found ${bytes}`);
    return new Arena(Workspace.acquire(SLACK + bytes));
  }

  /** A zeroed view, aligned to 16 bytes. Its `byteOffset` is its address for the raw kernels. */
  float64(length: number): Float64Array {
    return this.cleared(new Float64Array(this.buffer, this.live().allocate(8 * length), length));
  }

  /** As `float64`. */
  int32(length: number): Int32Array {
    return this.cleared(new Int32Array(this.buffer, this.live().allocate(4 * length), length));
  }

  /** The address of a view, which must lie in this arena. */
  address(view: Float64Array | Int32Array): number {
    this.live();
    if (view.buffer !== this.buffer) throw new RangeError('A kernel was given an array from outside its arena');
    return view.byteOffset;
  }

  /** The raw exports of assembly/index.ts, under the caller's description of those it uses. They check nothing. */
  kernels<Kernels>(): Kernels {
    this.live();
    return this.exports as Kernels;
  }

  /** Offers the memory for reuse, after which its views must be left alone. An arena never released is just collected. */
  release(): void {
    this.space?.release();
    this.space = undefined;
  }

  private live(): Workspace {
    if (!this.space) throw new Error('This arena has been released');
    return this.space;
  }

  /** Pages that are never touched take no memory. */
  private cleared<View extends Float64Array | Int32Array>(view: View): View {
    if (!this.live().pristine) view.fill(0);
    return view;
  }
}
