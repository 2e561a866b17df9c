// What a workspace offers all kernels. The compiler names an import's module after its file.
// Every import takes three integers and returns a double, since V8 compiles an adapter for each signature during a first solve.

/** Throws, so that the work starts again in a larger workspace. */
export declare function overflow(count: i32, width: usize, _: i32): f64;

/** Throws if the solve has been told to stop. */
export declare function poll(_a: i32, _b: i32, _c: i32): f64;
