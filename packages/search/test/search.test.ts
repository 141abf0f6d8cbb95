import { atOnce } from "@slowvary/linalg";
import { abortsAfter, objectiveOf, optimumOf, randomInstance } from "@slowvary/reference";
import { generate } from "@slowvary/synthetic";
import { expect, test } from "vitest";
import { ExchangeTable, solveFast } from "../src/index.js";
import { expectSound, instanceOf, problemOf, slackOf } from "./problems.js";

test("fast is sound, and nearly always optimal on small problems", async () => {
  let optimal = 0;
  for (let seed = 0; seed < 400; seed++) {
    const instance = instanceOf(seed);
    const optimum = optimumOf(instance);
    const solution = await solveFast(problemOf(instance));
    expectSound(instance, solution, optimum);
    expect(solution).toMatchObject({ status: "heuristic", bound: null });
    if (solution.objective <= optimum + slackOf(instance)) optimal++;
  }
  expect(optimal).toBeGreaterThan(360);
});

test("fast is sound wherever it is stopped", async () => {
  const statuses = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const instance = instanceOf(seed);
    const solution = await solveFast(problemOf(instance), { signal: abortsAfter(seed % 25) });
    expectSound(instance, solution);
    statuses.add(solution.status);
  }
  expect(statuses).toContain("cancelled");
});

test("fast recovers a clear truth", async () => {
  const data = generate({
    rows: 300,
    features: 30,
    vertices: 12,
    graph: "chain",
    correlation: 0.5,
    signalToNoise: 5,
  });
  const { local, global, changes, features } = data.parameters;
  const instance = { vertices: data.vertices, edges: data.edges, features, local, global, changes };
  const { support } = await solveFast(problemOf({ ...instance, ridge: 1, smooth: 1 }));
  expect(support).toEqual(
    data.coefficients.map((beta) => [...beta.keys()].filter((d) => beta[d] !== 0)),
  );
});

test("an exchange table gives the change that refitting gives", () => {
  const instance = { ...randomInstance(0), features: 3, edges: [], ridge: 0.5 };
  instance.vertices = [
    {
      X: [
        [1, 2, 0],
        [0, 1, 3],
        [2, -1, 1],
        [1, 1, 1],
      ],
      y: [1, -2, 3, 0.5],
    },
  ];
  const { gram, xy } = problemOf(instance).vertices[0];
  const alone = (d) => xy[d] / (gram[4 * d] + 0.5);
  const cost = (d) => objectiveOf(instance, [[0, 1, 2].map((e) => (e === d ? alone(d) : 0))]);
  const table = atOnce(ExchangeTable.build(gram, 3, () => 0.5, [0]));
  const residual = xy[1] - gram[1] * alone(0);
  expect(table.change(0, alone(0), 1, residual)).toBeCloseTo(cost(1) - cost(0), 12);
  expect(table.change(0, alone(0), -1, 0)).toBeCloseTo(cost(-1) - cost(0), 12);
  expect(table.entering([alone(0)], 1, residual, false)).toBeCloseTo(alone(1), 12);
});
