/** A new memory costs an instance of each module, and a fault for each page. So up to this many are kept. */
const MOST_KEPT = 8;
/** One larger than this is kept only until it has been idle for `IDLE` milliseconds, or until another is needed. */
const LARGE = 32 * 2 ** 20;
const IDLE = 1000;

export class Pool<Item extends { readonly capacity: number }> {
  private items: Item[] = [];
  private timer?: number;

  /** The smallest that is large enough. A small request is not given a far larger one. */
  take(bytes: number): Item | undefined {
    const { items } = this;
    for (let i = 0; i < items.length && (bytes > LARGE || items[i].capacity <= Math.max(LARGE, 4 * bytes)); i++)
      if (items[i].capacity >= bytes) return items.splice(i, 1)[0];
    if (bytes > LARGE) this.#dropLarge();
    return undefined;
  }

  put(item: Item): void {
    const { items } = this;
    let i = items.push(item) - 1;
    for (; i > 0 && items[i - 1].capacity >= item.capacity; i--) items[i] = items[i - 1];
    items[i] = item;
    // The smallest goes, because any other can do its work.
    if (items.length > MOST_KEPT) items.shift();
    if (item.capacity <= LARGE) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.#dropLarge(), IDLE);
    // In Node a timer is an object, which would keep the process alive.
    (this.timer as { unref?(): void }).unref?.();
  }

  #dropLarge(): void {
    this.items = this.items.filter(({ capacity }) => capacity <= LARGE);
  }
}
