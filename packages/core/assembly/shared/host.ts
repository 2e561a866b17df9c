// What a workspace offers all kernels. The compiler names an import's module after its file.

/** Throws, so that the work starts again in a larger workspace. */
export declare function overflow(bytes: f64): void;

/** Throws if the solve has been told to stop. */
export declare function poll(): void;
