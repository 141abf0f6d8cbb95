/** An order in which to eliminate a graph's vertices, with the fill that it causes. */
export interface Elimination {
  readonly order: readonly number[];
  /** Each vertex's place in `order`. */
  readonly rank: readonly number[];
  /** For each vertex, its neighbours after fill that come later, by rank. */
  readonly later: readonly (readonly number[])[];
}

/** Beyond this many block updates, no block size makes a direct solve worth while. */
const MOST_UPDATES = 2e7;

/** The minimum-degree order, or null where fill is too heavy for a direct solve. */
export function planElimination(
  vertices: number,
  edges: readonly (readonly [number, number])[],
  mostUpdates = MOST_UPDATES,
): Elimination | null {
  const adjacent = Array.from({ length: vertices }, () => new Set<number>());
  for (const [s, t] of edges) {
    adjacent[s].add(t);
    adjacent[t].add(s);
  }
  // A vertex is filed again whenever its degree changes; stale entries are skipped.
  const byDegree: number[][] = Array.from({ length: vertices }, () => []);
  for (let t = vertices - 1; t >= 0; t--) byDegree[adjacent[t].size].push(t);

  const order: number[] = [];
  const rank = new Array<number>(vertices).fill(-1);
  let updates = 0;
  for (let degree = 0; order.length < vertices;) {
    const t = byDegree[degree].pop();
    if (t === undefined) degree++;
    if (t === undefined || rank[t] >= 0 || adjacent[t].size !== degree) continue;
    rank[t] = order.push(t) - 1;
    updates += degree * degree;
    if (updates > mostUpdates) return null;
    for (const s of adjacent[t]) {
      adjacent[s].delete(t);
      for (const u of adjacent[t]) if (u !== s) adjacent[s].add(u);
      byDegree[adjacent[s].size].push(s);
    }
    degree = Math.max(0, degree - 1);
  }
  return { order, rank, later: adjacent.map((set) => [...set].sort((a, b) => rank[a] - rank[b])) };
}
