import { fitSupport } from "@slowvary/oracle/core";
import type { Fit, Problem } from "@slowvary/problem";
import { LEAST_PIVOT } from "./exchange-table.js";
import type { Run } from "./run.js";

/** Forward selection of one support for all vertices, which makes no change on any edge. */
export async function greedyStart(run: Run, first = run.problem.required ?? []): Promise<Fit> {
  const { problem } = run;
  const vertices = problem.vertices.map((_, t) => new Projection(problem, t));
  const chosen: number[] = [];
  const choose = (feature: number): void => {
    chosen.push(feature);
    for (const vertex of vertices) vertex.choose(feature);
  };
  first.forEach(choose);
  while (chosen.length < problem.local && (run.isInGrace || !(await run.breathe()))) {
    const gains = new Float64Array(problem.features);
    for (const vertex of vertices) vertex.addGains(gains);
    for (const d of chosen) gains[d] = 0;
    const best = gains.reduce((top, gain, d) => (gain > gains[top] ? d : top), 0);
    if (!(gains[best] > 0)) break;
    choose(best);
  }
  chosen.sort((a, b) => a - b);
  return fitSupport(
    problem,
    vertices.map(() => chosen),
  );
}

/** One vertex's ridge regression, with the chosen features projected out of the rest. */
class Projection {
  private readonly gram: Float64Array;
  private readonly residual: Float64Array;
  private readonly pivots: Float64Array;
  private readonly columns: Float64Array[] = [];

  constructor(
    private readonly problem: Problem,
    t: number,
  ) {
    const { gram, xy } = problem.vertices[t];
    this.gram = gram;
    this.residual = xy.slice();
    this.pivots = xy.map((_, d) => gram[d * xy.length + d] + problem.ridge);
  }

  addGains(gains: Float64Array): void {
    for (let d = 0; d < gains.length; d++) gains[d] += this.residual[d] ** 2 / this.pivots[d];
  }

  choose(chosen: number): void {
    const { features: D, ridge } = this.problem;
    const column = this.gram.slice(chosen * D, (chosen + 1) * D);
    for (const earlier of this.columns) {
      for (let d = 0, weight = earlier[chosen]; d < D; d++) column[d] -= weight * earlier[d];
    }
    const root = Math.sqrt(this.pivots[chosen]);
    const step = this.residual[chosen] / root;
    for (let d = 0; d < D; d++) {
      column[d] /= root;
      this.residual[d] -= column[d] * step;
      this.pivots[d] = Math.max(
        this.pivots[d] - column[d] ** 2,
        ridge,
        LEAST_PIVOT * this.pivots[d],
      );
    }
    this.columns.push(column);
  }
}
