import { randomInstance } from "@slowvary/reference";
import { fit } from "slowvary";
import { fitOptions, type Backend } from "../check/options.js";

export interface Footprint {
  /** Live JavaScript and WASM memory, */
  readonly held: number;
  /** and the whole process. */
  readonly resident: number;
}

/** The memory after each fifth of many small solves. Needs node --expose-gc. */
export async function measureMemory({
  backend,
  solves,
}: {
  backend: Backend;
  solves: number;
}): Promise<Footprint[]> {
  const footprints: Footprint[] = [];
  // Small enough for Algorithm 1, and with a graph, so that every method calls the backend.
  const instances = Array.from({ length: 400 }, (_, seed) => randomInstance(seed)).filter(
    ({ vertices, features, local }) => vertices.length === 2 && features === 3 && local > 0,
  );
  for (let solve = 1; solve <= solves; solve++) {
    const { vertices, edges, ...instance } = instances[solve % instances.length];
    const method = solve % 10 === 0 ? "cutplane" : solve % 2 ? "exact" : "heuristic";
    await fit({ vertices, edges }, { ...fitOptions(instance), method, backend });
    if (solve % (solves / 5) !== 0) continue;
    globalThis.gc!();
    const { heapUsed, external, rss } = process.memoryUsage();
    footprints.push({ held: heapUsed + external, resident: rss });
  }
  return footprints;
}
