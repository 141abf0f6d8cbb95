import { budgetsUsed, components, createGraph, graphOfKind, supportOf } from "@slowvary/problem";
import type { Graph } from "@slowvary/problem";
import type { GeneratorParameters } from "./parameters.js";
import type { Stream } from "./stream.js";

export function drawGraph(
  { graph, vertices: T, density }: GeneratorParameters,
  stream: Stream,
): Graph {
  if (graph !== "random") return graphOfKind(graph, T);
  const count = Math.round((density * (T - 1) * Math.log(T)) / 2);
  return createGraph(T, stream.sample(graphOfKind("complete", T).edges, count));
}

/** The true coefficients, by vertex and feature. They meet all three budgets. */
export function drawCoefficients(
  parameters: GeneratorParameters,
  graph: Graph,
  stream: Stream,
): number[][] {
  const { features: D, local, global, changes, variation } = parameters;
  const candidates = stream.sample([...Array(D).keys()], global);
  const sign = (): number => (stream.uniform() < 0.5 ? -1 : 1);
  const vary = (value: number): number => value * (1 + variation * (2 * stream.uniform() - 1));

  const beta = graph.neighbours.map(() => new Array<number>(D).fill(0));
  for (const component of components(graph)) {
    for (const d of stream.sample(candidates, local)) {
      const shared = sign();
      for (const t of component) beta[t][d] = vary(shared);
    }
  }

  // A replacement makes two changes at least, so this many tries can spend the budget.
  for (let tries = 0; tries < Math.min(changes, graph.size * candidates.length); tries++) {
    const [row] = stream.sample(beta, 1);
    const [leaving] = stream.sample(
      candidates.filter((d) => row[d] !== 0),
      1,
    );
    const [entering] = stream.sample(
      candidates.filter((d) => row[d] === 0),
      1,
    );
    if (leaving === undefined || entering === undefined) break;
    const old = row[leaving];
    [row[leaving], row[entering]] = [0, vary(sign())];
    const support = beta.map((values) => supportOf(values.map(Math.abs), D)[0]);
    if (budgetsUsed(graph, support).changes > changes) [row[leaving], row[entering]] = [old, 0];
  }
  return beta;
}
