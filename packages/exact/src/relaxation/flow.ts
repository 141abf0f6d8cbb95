import type { Graph } from "@slowvary/problem";
import { OFF, ON } from "../region.js";

/** In place of the arc by which the search came to a vertex. */
const [SOURCE, UNSEEN] = [-1, -2];
/** Relative to an edge's capacity, a smaller flow is rounding, and chasing it might never end. */
const DUST = 1e-12;

/**
 * Bounds Σₜ rₜ·zₜ + price · Σ₍s,t₎ |zₛ − zₜ| by a term for each vertex. Moving up to `price` of r
 * along an edge never raises that sum, so any such flow gives a bound, and the greatest gives the
 * minimum itself.
 */
export class EdgeFlow {
  /** Each vertex's arcs. Arc 2e runs along edge e, and arc 2e + 1 against it. */
  private readonly arcs: number[][];
  private readonly heads: number[];
  private readonly room: Float64Array;
  private readonly cameBy: Int32Array;

  constructor(graph: Graph) {
    this.heads = graph.edges.flatMap(([s, t]) => [t, s]);
    this.arcs = graph.neighbours.map(() => []);
    this.heads.forEach((_, arc) => this.arcs[this.heads[arc ^ 1]].push(arc));
    this.room = new Float64Array(this.heads.length);
    this.cameBy = new Int32Array(graph.size);
  }

  /** Moves r from vertices that would stay off anyway to those that would be on. */
  balance(r: Float64Array, state: Uint8Array, price: number): void {
    const { arcs, heads, room, cameBy } = this;
    const spare = (t: number): number => (state[t] === OFF ? Infinity : state[t] === ON ? 0 : r[t]);
    const need = (t: number): number => (state[t] === ON ? Infinity : state[t] === OFF ? 0 : -r[t]);
    const dust = DUST * price;
    room.fill(price);
    for (let moved = price > 0; moved;) {
      moved = false;
      const queue: number[] = [];
      for (let t = 0; t < r.length; t++) {
        cameBy[t] = spare(t) > dust ? SOURCE : UNSEEN;
        if (cameBy[t] === SOURCE) queue.push(t);
      }
      for (const t of queue) {
        for (const arc of arcs[t]) {
          if (cameBy[heads[arc]] !== UNSEEN || room[arc] <= dust) continue;
          cameBy[heads[arc]] = arc;
          queue.push(heads[arc]);
        }
        let amount = need(t);
        let source = t;
        for (; amount > dust && cameBy[source] !== SOURCE; source = heads[cameBy[source] ^ 1]) {
          amount = Math.min(amount, room[cameBy[source]]);
        }
        amount = Math.min(amount, spare(source));
        if (!(amount > dust)) continue;
        for (let s = t; s !== source; s = heads[cameBy[s] ^ 1]) {
          room[cameBy[s]] -= amount;
          room[cameBy[s] ^ 1] += amount;
        }
        r[source] -= amount;
        r[t] += amount;
        moved = true;
      }
    }
  }
}
