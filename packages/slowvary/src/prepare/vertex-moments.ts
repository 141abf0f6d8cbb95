import {
  forEachRow,
  momentsOfRows,
  shapeOf,
  type Moments,
  type VertexRows,
} from "@slowvary/problem";
import { createMomentsPool } from "../pools.js";

/** With few features, copying a vertex's rows to a worker costs as much as summing them. */
const LEAST_FEATURES = 200;
/** Multiplications in all, below which starting the workers costs more than they save. */
const LEAST_WORK = 4e9;
/** The workers' copies, about four vertices each, must stay small beside the largest results. */
const MOST_BYTES_COPIED = 300e6;

/** Each vertex's moments, on threads where that is faster. The result is the same to the last bit. */
export async function vertexMoments(
  vertices: readonly VertexRows[],
  features: number,
  threads: number,
): Promise<Moments[]> {
  const columns = features + 1;
  const counts = vertices.map(({ X }, t) => shapeOf(`vertices[${t}].X`, X).rows);
  const work = counts.reduce((sum, rows) => sum + rows * columns ** 2, 0);
  const largest = 8 * columns * counts.reduce((most, rows) => Math.max(most, rows), columns);
  const workers = Math.min(threads - 1, Math.floor(MOST_BYTES_COPIED / (4 * largest)));
  const worthwhile = workers > 0 && features >= LEAST_FEATURES && work >= LEAST_WORK;
  if (!worthwhile) {
    return vertices.map((vertex, t) => momentsOfRows(`vertices[${t}]`, vertex, features));
  }

  const pool = createMomentsPool(workers + 1);
  // An input is used or copied before the next is made, so one buffer serves vertices of one size.
  let values = new Float64Array(0);
  try {
    const moments = await pool.map("moments", vertices.length, (t) => {
      if (values.length !== counts[t] * columns) values = new Float64Array(counts[t] * columns);
      forEachRow(`vertices[${t}]`, vertices[t], features, (row, r) => values.set(row, r * columns));
      return { values, columns };
    });
    return moments as Moments[];
  } finally {
    pool.close();
  }
}
