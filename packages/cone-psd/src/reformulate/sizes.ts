import type { Problem } from '@cocp/core';

const PASSES = 20;

/**
 * Sizes for the variables that bring each one's largest coefficient in each cone, scalar row and equality near 1, by least squares in
 * the logarithms. A reformulation's variables are in the units of the user's rows, and the solver's own scaling depends on where it starts.
 */
export function balancedSizes({ A, G, constraints }: Problem): Float64Array {
  const ownerOf = new Int32Array(G.rows);
  let owners = A.rows;
  for (const { cone, offset } of constraints) {
    if (cone.componentwise) for (let i = 0; i < cone.dimension; i++) ownerOf[offset + i] = owners++;
    else ownerOf.fill(owners++, offset, offset + cone.dimension);
  }
  // An edge joins a variable to each owner of its entries.
  const [variables, places, largest]: number[][] = [[], [], []];
  const add = (j: number, owner: number, value: number) => {
    const last = largest.length - 1;
    if (variables[last] === j && places[last] === owner) largest[last] = Math.max(largest[last], Math.abs(value));
    else if (value !== 0) [variables[last + 1], places[last + 1], largest[last + 1]] = [j, owner, Math.abs(value)];
  };
  for (let j = 0; j < G.columns; j++) {
    for (let p = A.starts[j]; p < A.starts[j + 1]; p++) add(j, A.indices[p], A.values[p]);
    for (let p = G.starts[j]; p < G.starts[j + 1]; p++) add(j, ownerOf[G.indices[p]], G.values[p]);
  }
  const logs = largest.map(Math.log2);
  const degrees = new Int32Array(owners);
  for (const owner of places) degrees[owner]++;
  /** The scales at one end of the edges, given those at the other. A row with one variable can be scaled at will, and has no say. */
  const fit = (count: number, own: readonly number[], other: readonly number[], scales: Float64Array) => {
    const [sums, counts] = [new Float64Array(count), new Float64Array(count)];
    for (let e = 0; e < logs.length; e++) {
      if (degrees[places[e]] === 1) continue;
      sums[own[e]] -= logs[e] + scales[other[e]];
      counts[own[e]]++;
    }
    return sums.map((sum, i) => sum / (counts[i] || 1));
  };
  let columns = fit(G.columns, variables, places, new Float64Array(owners));
  for (let pass = 0; pass < PASSES; pass++)
    columns = fit(G.columns, variables, places, fit(owners, places, variables, columns));
  return columns.map((log) => 2 ** log);
}
