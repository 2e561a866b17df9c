/** Cycles in a directed graph, given as a map from each node to its successors. Each ends on its first node. */
export function findCycles(graph) {
  const cycles = [];
  const path = [];
  const done = new Set();
  const visit = (node) => {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node]);
    else if (!done.has(node)) {
      path.push(node);
      for (const next of new Set(graph.get(node))) visit(next);
      done.add(path.pop());
    }
  };
  for (const node of graph.keys()) visit(node);
  return cycles;
}
