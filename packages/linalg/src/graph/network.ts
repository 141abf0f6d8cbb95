import { planElimination } from "../elimination.js";
import type { Edges } from "./matrix.js";

/** The pattern of a Cholesky factor: a column for each vertex, and a slot for each non-zero block. */
export interface Pattern {
  /** Each column's vertex. */
  readonly order: Int32Array;
  /** Column c has the slots start[c] to start[c + 1], its diagonal first. */
  readonly start: Int32Array;
  /** The column whose vertex is each slot's row. */
  readonly rowOf: Int32Array;
  /** Each link's slot, or −1 for the one of an edge's two links that lies above the diagonal. */
  readonly slotOf: Int32Array;
  /** The block products that a factorisation takes. */
  readonly products: number;
}

/**
 * Piecewise constant vectors put all of a slope's change on the few edges between aggregates, where
 * it costs about twice as much as spread out. Weakening those edges makes up for it.
 */
const COARSE_STRENGTH = 0.5;
/** No pattern is planned beyond this many block updates a vertex, once past a total that is always quick. */
const [UPDATES_EACH, QUICK_UPDATES] = [20, 1e5];

const networks = new WeakMap<Edges["edges"], Network>();

/** A weighted graph, with what solvers need of it. Each edge is a link at both its ends. */
export class Network {
  /** Vertex t's links are first[t] to first[t + 1], and from middle[t] they go to later vertices. */
  readonly first: Int32Array;
  readonly middle: Int32Array;
  readonly neighbour: Int32Array;
  readonly strength: Float64Array;
  private planned: Pattern | null | undefined;
  private aggregated: { parent: Int32Array; coarse: Network } | undefined;

  /** One for each array of edges, so that the plans are made once. */
  static of({ size, edges }: Edges): Network {
    let network = networks.get(edges);
    if (network?.size !== size) networks.set(edges, (network = new Network(size, edges)));
    return network;
  }

  private constructor(
    readonly size: number,
    readonly edges: Edges["edges"],
    /** Each edge's. Default: 1. */
    readonly strengths?: readonly number[],
  ) {
    const first = (this.first = new Int32Array(size + 1));
    const middle = (this.middle = new Int32Array(size));
    for (const edge of edges) {
      first[edge[0] + 1]++;
      first[edge[1] + 1]++;
      middle[Math.max(edge[0], edge[1])]++;
    }
    for (let t = 0; t < size; t++) {
      first[t + 1] += first[t];
      middle[t] += first[t];
    }
    this.neighbour = new Int32Array(2 * edges.length);
    this.strength = new Float64Array(2 * edges.length);
    const [earlier, later] = [first.slice(), middle.slice()];
    edges.forEach((edge, e) => {
      const low = Math.min(edge[0], edge[1]);
      const high = Math.max(edge[0], edge[1]);
      this.neighbour[earlier[high]] = low;
      this.neighbour[later[low]] = high;
      this.strength[earlier[high]++] = this.strength[later[low]++] = strengths?.[e] ?? 1;
    });
  }

  /** In minimum-degree order. Null where fill is heavy. */
  get pattern(): Pattern | null {
    if (this.planned === undefined) this.planned = this.plan();
    return this.planned;
  }

  /** The graph of aggregates, and each vertex's aggregate. A vertex without edges needs none, and has −1. */
  get aggregates(): { parent: Int32Array; coarse: Network } {
    return (this.aggregated ??= this.aggregate());
  }

  private plan(): Pattern | null {
    const { size, first, neighbour } = this;
    const plan = planElimination(size, this.edges, QUICK_UPDATES + UPDATES_EACH * size);
    if (!plan) return null;
    const start = new Int32Array(size + 1);
    const slotOf = new Int32Array(neighbour.length).fill(-1);
    const rowOf: number[] = [];
    let products = 0;
    plan.order.forEach((t, c) => {
      const later = plan.later[t];
      start[c + 1] = rowOf.push(c, ...later.map((s) => plan.rank[s]));
      products += (later.length + 0.5) ** 2 / 2;
      for (let e = first[t]; e < first[t + 1]; e++) {
        if (plan.rank[neighbour[e]] > c) slotOf[e] = start[c] + 1 + later.indexOf(neighbour[e]);
      }
    });
    return {
      order: Int32Array.from(plan.order),
      start,
      rowOf: Int32Array.from(rowOf),
      slotOf,
      products,
    };
  }

  /** Each untouched neighbourhood is an aggregate, and any other vertex joins its strongest neighbour's. */
  private aggregate(): { parent: Int32Array; coarse: Network } {
    const { size, first, neighbour, strength } = this;
    const seeds = new Int32Array(size).fill(-1);
    let count = 0;
    for (let t = 0; t < size; t++) {
      const around = neighbour.subarray(first[t], first[t + 1]);
      if (around.length === 0 || seeds[t] >= 0 || around.some((s) => seeds[s] >= 0)) continue;
      for (const s of around) seeds[s] = count;
      seeds[t] = count++;
    }
    const parent = seeds.slice();
    for (let t = 0; t < size; t++) {
      for (let e = first[t], most = 0; e < first[t + 1] && seeds[t] < 0; e++) {
        if (seeds[neighbour[e]] < 0 || strength[e] <= most) continue;
        most = strength[e];
        parent[t] = seeds[neighbour[e]];
      }
    }
    const sums = new Map<number, number>();
    for (let t = 0; t < size; t++) {
      for (let e = first[t]; e < first[t + 1]; e++) {
        if (parent[t] >= parent[neighbour[e]]) continue;
        const key = parent[t] * count + parent[neighbour[e]];
        sums.set(key, (sums.get(key) ?? 0) + COARSE_STRENGTH * strength[e]);
      }
    }
    const edges = [...sums.keys()].map((key) => [Math.floor(key / count), key % count] as const);
    return { parent, coarse: new Network(count, edges, [...sums.values()]) };
  }
}
