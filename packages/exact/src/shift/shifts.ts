import { submatrix } from "@slowvary/linalg";
import { cutAt, plainDelta, ridgeAt } from "@slowvary/oracle/core";
import { usedFeatures } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import { OFF, type Region } from "../region.js";
import type { Threads } from "../threads.js";
import type { AimResult } from "./aim.js";

/** Multiplications for one task: short enough for a cancellation to get through between two. */
const TASK_WORK = 1e9;
/** From this many features on, one task takes too long for the thread that watches the clock. */
const LONG_TASK = 1000;
/** Each step factors a Gram matrix twice, and δ is valid wherever the steps end. */
const MOST_NEWTON_STEPS = 24;
/** The weight of a whole z, beside z(1 − z) for a fractional one. */
const BASE_WEIGHT = 0.006;
/** The weight of a feature that the best model uses nowhere, beside 1 for the others. */
const UNUSED_WEIGHT = 0.1;
/** Each feature gets this share of the mean weight, so that it has some δ when the aim moves on. */
const FLOOR_WEIGHT = 1e-3;
/** What is left of the earlier weights at each aim. */
const MEMORY = 0.6;

/**
 * Chooses δ, the diagonal that the relaxation may treat as ridge. Each is valid on the features
 * that its region has not ruled out, and so in all the region's parts.
 */
export class Shifts {
  /** The weights of the aims so far, averaged, which keeps the aim from swinging. */
  private weights: Float64Array | undefined;

  constructor(
    private readonly proof: Proof,
    private readonly threads: Threads,
  ) {}

  async even(region: Region): Promise<Float64Array> {
    const { problem } = this.proof;
    const { graph, features: D } = problem;
    const live = this.live(region);
    const shifts = await this.threads.map(
      "evenShift",
      graph.size,
      (t) => ({
        gram: this.gram(t, live[t]),
        size: live[t].length,
      }),
      lengthOf(live),
    );
    const delta = plainDelta(problem);
    shifts.forEach((shift, t) => {
      if (!shift.some((e) => e > 0)) return;
      live[t].forEach((d, k) => (delta[t * D + d] = ridgeAt(problem, t, d) + shift[k]));
    });
    return delta;
  }

  /** Moves δ to where a relaxed solution, found with `current`, is most fractional. */
  aim(
    region: Region,
    current: Float64Array,
    z: Float64Array,
    beta: Float64Array,
  ): Promise<Float64Array> {
    return this.aimWith(region, current, this.addWeights(current, z, beta));
  }

  /** With no relaxed solution to go by: favours the features that the best model uses anywhere. */
  aimAtBest(region: Region, current: Float64Array): Promise<Float64Array> {
    const { problem, best } = this.proof;
    const D = problem.features;
    const used = new Set(usedFeatures(best.support));
    const weights = current.map((_, i) => {
      const [t, d] = [Math.floor(i / D), i % D];
      const diagonal = problem.vertices[t].gram[d * D + d] + ridgeAt(problem, t, d);
      return diagonal * (used.has(d) ? 1 : UNUSED_WEIGHT);
    });
    return this.aimWith(region, current, weights);
  }

  private async aimWith(
    region: Region,
    current: Float64Array,
    weights: Float64Array,
  ): Promise<Float64Array> {
    const { problem } = this.proof;
    const D = problem.features;
    const live = this.live(region);
    const largest = live.reduce((most, features) => Math.max(most, features.length), 1);
    const mostSteps = Math.min(MOST_NEWTON_STEPS, Math.ceil(TASK_WORK / largest ** 3));

    const results: (AimResult | null)[] = [];
    let pending = [...live.keys()].filter((t) => live[t].length > 0);
    for (let steps = 0; steps < MOST_NEWTON_STEPS && pending.length > 0; steps += mostSteps) {
      const vertices = pending;
      const batch = await this.threads.map(
        "aimShift",
        vertices.length,
        (k) => {
          const t = vertices[k];
          const own = Float64Array.from(live[t], (d) => weights[t * D + d]);
          const floor = (FLOOR_WEIGHT * own.reduce((a, b) => a + b)) / own.length || 1;
          const resume = results[t] ?? undefined;
          const ridges = Float64Array.from(live[t], (d) => ridgeAt(problem, t, d));
          return {
            gram: this.gram(t, live[t]),
            ridges,
            weights: own.map((w) => w + floor),
            resume,
            mostSteps,
          };
        },
        lengthOf(live),
      );
      vertices.forEach((t, k) => (results[t] = batch[k]));
      pending = vertices.filter((t) => results[t]?.done === false);
    }
    const delta = current.slice();
    results.forEach((result, t) =>
      result?.delta.forEach((value, k) => (delta[t * D + live[t][k]] = value)),
    );
    return delta;
  }

  private addWeights(delta: Float64Array, z: Float64Array, beta: Float64Array): Float64Array {
    const { gradient } = cutAt(this.proof.problem, delta, beta);
    const weights = (this.weights ??= new Float64Array(z.length));
    for (let i = 0; i < z.length; i++) {
      // ∂c/∂δ = α² · z(1 − z) / δ², and the gradient is −α²/δ.
      const doubt = Math.max(0, z[i] * (1 - z[i])) + BASE_WEIGHT;
      weights[i] = MEMORY * weights[i] - gradient[i] * delta[i] * doubt;
    }
    return weights;
  }

  private live(region: Region): number[][] {
    return this.proof.problem.vertices.map((_, t) => {
      const state = region.at(t);
      return [...state.keys()].filter((d) => state[d] !== OFF);
    });
  }

  private gram(t: number, features: number[]): Float64Array {
    const { vertices, features: D } = this.proof.problem;
    return features.length === D ? vertices[t].gram : submatrix(vertices[t].gram, D, features);
  }
}

function lengthOf(live: readonly (readonly number[])[]): { areLong: boolean } {
  return { areLong: live.some(({ length }) => length >= LONG_TASK) };
}
