import { isList } from "./checks.js";
import { InputError, quote } from "./input-error.js";

export type Edge = readonly [number, number];

/** An undirected graph on the vertices 0 to size − 1, with no loop and no repeated edge. */
export interface Graph {
  readonly size: number;
  readonly edges: readonly Edge[];
  readonly neighbours: readonly (readonly number[])[];
}

export const GRAPH_KINDS = ["chain", "cycle", "complete", "none"] as const;
export type GraphKind = (typeof GRAPH_KINDS)[number];

/** Checks the edges. One that is given twice, in either direction, counts once. */
export function createGraph(size: number, pairs: readonly ArrayLike<number>[]): Graph {
  if (!Array.isArray(pairs)) {
    throw new InputError(`edges must be an array of index pairs, but is ${quote(pairs)}.`, {
      code: "bad-graph",
    });
  }
  const edges: Edge[] = [];
  const neighbours: number[][] = Array.from({ length: size }, () => []);
  const seen = new Set<number>();
  for (let e = 0; e < pairs.length; e++) {
    const edge = checkEdge(e, pairs[e], size);
    const s = edge[0];
    const t = edge[1];
    const key = Math.min(s, t) * size + Math.max(s, t);
    if (seen.has(key)) continue;
    seen.add(key);
    edges.push(edge);
    neighbours[s].push(t);
    neighbours[t].push(s);
  }
  return { size, edges, neighbours };
}

function checkEdge(e: number, pair: unknown, size: number): Edge {
  if (!isList(pair) || pair.length !== 2) {
    throw new InputError(`edges[${e}] must be a pair of vertex indices, but is ${quote(pair)}.`, {
      code: "bad-graph",
    });
  }
  const s = checkEnd(e, pair[0], size);
  const t = checkEnd(e, pair[1], size);
  if (s === t)
    throw new InputError(`edges[${e}] joins vertex ${s} to itself; its ends must differ.`, {
      code: "bad-graph",
    });
  return [s, t];
}

function checkEnd(e: number, end: unknown, size: number): number {
  if (typeof end === "number" && Number.isInteger(end) && end >= 0 && end < size) return end;
  throw new InputError(
    `edges[${e}] names vertex ${quote(end)}, but indices run 0 to ${size - 1}.`,
    {
      code: "bad-graph",
    },
  );
}

export function graphOfKind(kind: GraphKind, size: number): Graph {
  const edges: Edge[] = [];
  for (let t = 1; t < size && kind !== "none"; t++) {
    for (let s = kind === "complete" ? 0 : t - 1; s < t; s++) edges.push([s, t]);
  }
  if (kind === "cycle" && size > 2) edges.push([size - 1, 0]);
  return createGraph(size, edges);
}

/** The connected components, each in breadth-first order. */
export function components({ size, neighbours }: Graph): number[][] {
  const seen = new Uint8Array(size);
  const all: number[][] = [];
  for (let first = 0; first < size; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    const component = [first];
    for (const t of component) {
      for (const s of neighbours[t]) {
        if (!seen[s]) component.push(s);
        seen[s] = 1;
      }
    }
    all.push(component);
  }
  return all;
}

/** Each component in breadth-first order, and each vertex's parent in that order's spanning tree. */
interface Forest {
  readonly trees: readonly (readonly number[])[];
  readonly parent: Int32Array;
}

const forests = new WeakMap<Graph, Forest>();

export function forestOf(graph: Graph): Forest {
  let forest = forests.get(graph);
  if (forest) return forest;
  const trees = components(graph);
  const parent = new Int32Array(graph.size).fill(-1);
  for (const tree of trees) {
    for (const t of tree)
      for (const s of graph.neighbours[t]) if (parent[s] < 0 && s !== tree[0]) parent[s] = t;
  }
  forests.set(graph, (forest = { trees, parent }));
  return forest;
}

/** The fewest edges whose loss disconnects the graph, or 2 if that takes more. */
export function leastCut(graph: Graph): 0 | 1 | 2 {
  const { trees, parent } = forestOf(graph);
  if (trees.length > 1) return 0;
  // An edge of a spanning tree is a bridge unless the cycle of some other edge runs through it.
  const rank = new Int32Array(graph.size);
  trees[0].forEach((t, k) => (rank[t] = k));
  // Each vertex's nearest ancestor, itself included, whose edge upward is on no cycle so far.
  const top = Int32Array.from(parent.keys());
  const topOf = (vertex: number): number => {
    let t = vertex;
    for (; top[t] !== t; t = top[t]) top[t] = top[top[t]];
    return t;
  };
  let bridges = graph.size - 1;
  for (const [s, t] of graph.edges) {
    if (parent[s] === t || parent[t] === s) continue;
    for (let [a, b] = [topOf(s), topOf(t)]; a !== b; bridges--) {
      if (rank[a] < rank[b]) [a, b] = [b, a];
      top[a] = parent[a];
      a = topOf(a);
    }
  }
  return bridges > 0 ? 1 : 2;
}
