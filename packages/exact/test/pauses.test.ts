import { atOnce, definiteFactorInSlices, solveCholesky, type Sliced } from "@slowvary/linalg";
import { fitInSlices, plainDelta } from "@slowvary/oracle/core";
import { createGraph, graphOfKind, type Graph, type Problem } from "@slowvary/problem";
import { abortsAfter, seeded } from "@slowvary/reference";
import { ExchangeTable, Run } from "@slowvary/search";
import { expect, test } from "vitest";
import { SubsetRelaxation } from "../src/subset/relax.js";

/** The indicators of a column's levels, centred, with a light ridge: a very flat relaxation. */
function levels(D: number, graph: Graph = createGraph(1, [])): Problem {
  const random = seeded(D);
  const vertices = graph.neighbours.map(() => {
    const xy = Float64Array.from({ length: D }, () => random.normal());
    const mean = xy.reduce((a, b) => a + b) / D;
    const gram = new Float64Array(D * D).map((_, k) => (k % (D + 1) === 0 ? 1 : 0) - 1 / D);
    return { gram, xy: xy.map((mu) => mu - mean), yy: 2 * D };
  });
  return {
    features: D,
    graph,
    vertices,
    ridge: 1e-6,
    smooth: 1,
    local: 50,
    global: D,
    changes: 1e6,
  };
}

function slicesOf(computation: Sliced<unknown>): { total: number; longest: number } {
  const slices = [...computation];
  return {
    total: slices.reduce((a, b) => a + b, 0),
    longest: slices.reduce((a, b) => Math.max(a, b), 0),
  };
}

function relaxing(problem: Problem): Sliced<unknown> {
  const { features: D, vertices, ridge, local } = problem;
  const [{ gram, xy }] = vertices;
  const matrix = gram.map((entry, k) => entry + (k % (D + 1) === 0 ? ridge : 0));
  const subsets = {
    matrix,
    target: xy,
    price: new Float64Array(D),
    delta: plainDelta(problem),
    limit: local,
    forced: [],
  };
  return new SubsetRelaxation(subsets).solve(
    [],
    [...xy.keys()],
    new Float64Array(D).fill(local / D),
    0,
  );
}

/** A different support at each vertex, so that no shortcut for a shared one applies. */
function fitting(problem: Problem): Sliced<unknown> {
  const all = [...Array(problem.features).keys()];
  return fitInSlices(
    problem,
    problem.vertices.map((_, t) => all.filter((d) => d !== t % all.length)),
  );
}

const wide = levels(400);
const [{ gram }] = wide.vertices;

test.each([
  ["a subset relaxation", () => relaxing(wide), 400 ** 3],
  [
    "an exchange table",
    () => ExchangeTable.build(gram, 400, () => 1, [...Array(300).keys()]),
    400 * 300 ** 2,
  ],
  ["a block Cholesky", () => fitting(levels(60, graphOfKind("chain", 100))), 100 * 60 ** 3],
  ["conjugate gradients", () => fitting(levels(40, graphOfKind("complete", 90))), 90 * 40 ** 3],
])("%s is counted in short slices, and a signal ends it", async (_, start, least) => {
  const { total, longest } = slicesOf(start());
  expect(total).toBeGreaterThanOrEqual(least);
  expect(longest).toBeLessThan(1e6);
  const run = new Run(wide, { signal: abortsAfter(0) });
  const computation = start();
  const { status } = await run.finish(
    "heuristic",
    async () => void (await run.through(computation)),
  );
  expect(status).toBe("cancelled");
  expect(computation.next().done).toBe(false);
});

test("a factor made in slices solves its system", () => {
  const matrix = gram.map((entry, k) => entry + (k % 401 === 0 ? 1 + (k % 7) : 0));
  expect([...definiteFactorInSlices(matrix, 400)]).toHaveLength(4);
  const { xy } = wide.vertices[0];
  const x = xy.slice();
  solveCholesky(atOnce(definiteFactorInSlices(matrix, 400)), 400, x);
  xy.forEach((b, i) =>
    expect(x.reduce((sum, value, j) => sum + matrix[i * 400 + j] * value, 0)).toBeCloseTo(b, 10),
  );
});

test("a linear program that the time left cannot cover is not built", async () => {
  // Only its size is read.
  const [vertex] = levels(2).vertices;
  const graph = graphOfKind("chain", 100);
  const problem = { ...levels(2), graph, vertices: graph.neighbours.map(() => vertex) };
  const run = new Run(problem, { timeLimit: 3600 });
  const { status } = await run.finish("heuristic", async () => void (await run.constraints(1e8)));
  expect(status).toBe("time-limit");
});
