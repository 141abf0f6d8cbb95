import { submatrix } from "@slowvary/linalg";
import { FREE, ON, type Region } from "../region.js";
import type { SubsetOptions } from "../subset/search.js";
import type { Threads } from "../threads.js";
import type { Coupling } from "./coupling.js";
import type { VertexResult, VertexTask } from "./vertex-task.js";

/** Multiplications a task: short enough for a cancellation to get through between two. */
const SLICE = 2e7;
/** A proof may take this many slices a vertex on average, however they fall. */
const MEAN_SLICES = 6;
/** It is abandoned sooner if this share of the vertices is unproven after two slices. */
const HOPELESS_SHARE = 0.7;

export interface VertexRequest extends SubsetOptions {
  readonly vertex: number;
}

/**
 * Exact searches of the supports that a region allows at its vertices, under given prices.
 * Requests and results name features; the tasks number the allowed ones, the forced ones first.
 */
export class VertexSearch {
  work = 0;
  /** Whether the last proof was abandoned as far too hard. */
  overwhelmed = false;

  constructor(
    private readonly threads: Threads,
    private readonly coupling: Coupling,
    /** Gₜ + ridge · I − diag(δ) is positive semidefinite. */
    private readonly delta: Float64Array,
  ) {}

  /**
   * With no `shortfall`, looks near the seeds only. Otherwise searches on while the best supports'
   * values exceed the proven bounds by more than that in all, and it seems worth the work.
   */
  async run(
    region: Region,
    prices: Float64Array,
    requests: readonly VertexRequest[],
    shortfall?: number,
  ): Promise<VertexResult[]> {
    const live = requests.map(({ vertex }) => [
      ...region.features(vertex, ON),
      ...region.features(vertex, FREE),
    ]);
    const results: VertexResult[] = [];
    let pending = [...requests.keys()];
    for (let slices = 0; pending.length > 0;) {
      const batch = pending;
      const found = await this.threads.map("searchVertex", batch.length, (i) => {
        const k = batch[i];
        return {
          ...this.task(region, prices, requests[k], live[k]),
          resume: results[k],
          work: shortfall === undefined ? 0 : SLICE,
        };
      });
      batch.forEach((k, i) => (results[k] = found[i]));
      this.work += found.reduce((sum, result) => sum + result.work, 0);
      if (shortfall === undefined) break;

      slices += batch.length;
      const doubt = (k: number): number => results[k].subsets[0].value - results[k].bound;
      pending = batch.filter((k) => doubt(k) > 0);
      if (pending.reduce((sum, k) => sum + doubt(k), 0) <= shortfall) pending = [];
      const hopeless =
        pending.length > HOPELESS_SHARE * this.coupling.slotsAt.length && slices > batch.length;
      this.overwhelmed =
        pending.length > 0 && (hopeless || slices >= MEAN_SLICES * this.coupling.slotsAt.length);
      if (this.overwhelmed) break;
    }
    return results.map((result, k) => {
      const named = (indices: number[]): number[] => indices.map((i) => live[k][i]);
      const subsets = result.subsets.map(({ indices, value }) => ({
        indices: named(indices),
        value,
      }));
      return { ...result, subsets, guards: result.guards.map(named) };
    });
  }

  private task(
    region: Region,
    prices: Float64Array,
    request: VertexRequest,
    features: number[],
  ): Omit<VertexTask, "work"> {
    const { coupling } = this;
    const { features: D, vertices, local } = coupling.problem;
    const { vertex: t, seeds, ...options } = request;
    const n = features.length;
    const matrix = submatrix(vertices[t].gram, D, features);
    features.forEach((d, i) => (matrix[i * n + i] = coupling.entry(t, d, d)));
    const [target, price] = [new Float64Array(n), new Float64Array(n)];
    coupling.vertexTerms(prices, t, features, target, price);
    return {
      ...options,
      matrix,
      target,
      price,
      delta: Float64Array.from(features, (d) => this.delta[t * D + d] - coupling.takenAt(t, d)),
      limit: local,
      forced: [...region.features(t, ON).keys()],
      seeds: seeds.map((seed) => seed.map((d) => features.indexOf(d))),
      watched: [...features.keys()].filter((i) => coupling.column[features[i]] >= 0),
    };
  }
}
