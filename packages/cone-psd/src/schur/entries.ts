/** The entries of J's columns. Entry p stands for weights[p]·(E + Eᵀ), where E is 1 at (rows[p], columns[p]) only. */
export interface Entries {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Given when the values never change. */
  readonly weights: Float64Array | undefined;
}
