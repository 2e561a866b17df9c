// Typed pointers without bounds checks.

@unmanaged
export class Ints {
  @inline
  @operator('[]')
  get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((i as usize) << 2));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((i as usize) << 2), value);
  }

  @inline
  from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((i as usize) << 2));
  }

  copy(source: Ints, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (count as usize) << 2);
  }

  /** `value` is 0 or -1, the two numbers whose bytes are all alike. */
  fill(value: i32, count: i32): Ints {
    memory.fill(changetype<usize>(this), value as u8, (count as usize) << 2);
    return this;
  }
}

@unmanaged
export class Doubles {
  @inline
  @operator('[]')
  get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((i as usize) << 3));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((i as usize) << 3), value);
  }

  @inline
  from(i: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((i as usize) << 3));
  }

  /** The address of entry i, for the dense kernels. */
  @inline
  at(i: i32): usize {
    return changetype<usize>(this) + ((i as usize) << 3);
  }

  /** Entries i and i + 1. */
  @inline
  pair(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((i as usize) << 3));
  }

  @inline
  setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((i as usize) << 3), value);
  }

  copy(source: Doubles, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (count as usize) << 3);
  }

  clear(count: i32): Doubles {
    memory.fill(changetype<usize>(this), 0, (count as usize) << 3);
    return this;
  }

  fill(value: f64, count: i32): Doubles {
    for (let i = 0; i < count; i++) this[i] = value;
    return this;
  }
}

export const NO_INTS = changetype<Ints>(0);
export const NO_DOUBLES = changetype<Doubles>(0);
