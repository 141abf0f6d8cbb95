import { components, type Edge, type Graph } from "@slowvary/problem";

/** Some of the edges, with a copy of each feature's coefficient in each of its slots. */
export interface Subgraph {
  /** Each slot's vertex. A trail may pass through a vertex more than once. */
  readonly vertices: readonly number[];
  /** Pairs of slots. */
  readonly edges: readonly Edge[];
  /** Whether the edges join each slot to the next, and no others. */
  readonly isTrail: boolean;
}

/** A trail's cost grows with the square of its length, and its strength hardly at all past this. */
const LONGEST_TRAIL = 32;
/** Components are kept whole up to this many vertices, while their vertex sets total this many. */
const LARGEST_WHOLE = 10;
const MOST_SETS = 4096;

/** Subgraphs that hold each edge exactly once, and each vertex once at least. */
export function coverGraph(graph: Graph, largestWhole = LARGEST_WHOLE): Subgraph[] {
  const unused = graph.neighbours.map((neighbours) => new Set(neighbours));
  const subgraphs: Subgraph[] = [];
  let sets = 0;
  for (const component of components(graph)) {
    const edges = component.flatMap((s, i) =>
      component.length > largestWhole
        ? []
        : graph.neighbours[s].filter((t) => s < t).map((t): Edge => [i, component.indexOf(t)]),
    );
    const isPath = edges.length < component.length && component.every((t) => unused[t].size <= 2);
    if (component.length === 1) {
      subgraphs.push(trail(component));
    } else if (edges.length > 0 && !isPath && sets + 2 ** component.length <= MOST_SETS) {
      sets += 2 ** component.length;
      subgraphs.push({ vertices: component, edges, isTrail: false });
    } else {
      // Walks from vertices of odd degree first make the fewest trails.
      for (const t of component) if (unused[t].size % 2 === 1) subgraphs.push(...walk(unused, t));
      for (const t of component) while (unused[t].size > 0) subgraphs.push(...walk(unused, t));
    }
  }
  return subgraphs;
}

/** Follows unused edges as far as they go, and cuts the walk into trails of even length. */
function walk(unused: Set<number>[], start: number): Subgraph[] {
  const vertices = [start];
  for (let s = start; unused[s].size > 0;) {
    const t = [...unused[s]].reduce((best, t) => (unused[t].size > unused[best].size ? t : best));
    unused[s].delete(t);
    unused[t].delete(s);
    vertices.push((s = t));
  }
  const edges = vertices.length - 1;
  const count = Math.ceil(edges / LONGEST_TRAIL);
  const end = (k: number): number => Math.round((k * edges) / count);
  return Array.from({ length: count }, (_, k) => trail(vertices.slice(end(k), end(k + 1) + 1)));
}

function trail(vertices: number[]): Subgraph {
  return { vertices, edges: vertices.slice(1).map((_, k) => [k, k + 1]), isTrail: true };
}
