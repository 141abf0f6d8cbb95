import {
  forEachRow,
  momentsOfRows,
  shapeOf,
  type Moments,
  type VertexRows,
} from "@slowvary/problem";
import { createPool } from "@slowvary/workers";
import { momentTasks } from "./moment-tasks.js";

/** With fewer features, copying a vertex's rows to a worker costs more than it saves. */
const LEAST_FEATURES = 600;
/** Multiplications in all, below which starting the workers costs more than they save. */
const LEAST_WORK = 1e10;
/** The copies on their way to the workers must stay small beside the result. */
const MOST_BYTES_A_VERTEX = 64e6;

/** Each vertex's moments, on threads where that is faster. The result is the same to the last bit. */
export async function vertexMoments(
  vertices: readonly VertexRows[],
  features: number,
  threads: number,
): Promise<Moments[]> {
  const columns = features + 1;
  const counts = vertices.map(({ X }, t) => shapeOf(`vertices[${t}].X`, X).rows);
  const work = counts.reduce((sum, rows) => sum + rows * columns ** 2, 0);
  const worthwhile =
    threads > 1 &&
    features >= LEAST_FEATURES &&
    work >= LEAST_WORK &&
    counts.every((rows) => 8 * rows * columns <= MOST_BYTES_A_VERTEX);
  if (!worthwhile) {
    return vertices.map((vertex, t) => momentsOfRows(`vertices[${t}]`, vertex, features));
  }

  // These paths reach the built worker from both src and dist.
  const pool = createPool({
    url: new URL("../dist/moments-worker.js", import.meta.url),
    spawn: () =>
      new Worker(new URL("../dist/moments-worker.js", import.meta.url), { type: "module" }),
    tasks: momentTasks,
    threads,
  });
  try {
    const moments = await pool.map("moments", vertices.length, (t) => {
      const values = new Float64Array(counts[t] * columns);
      forEachRow(`vertices[${t}]`, vertices[t], features, (row, r) => values.set(row, r * columns));
      return { values, columns };
    });
    return moments as Moments[];
  } finally {
    pool.close();
  }
}
