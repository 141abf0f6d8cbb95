import { meetsBudgets, seeded } from "@slowvary/reference";
import { covariance, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { generate } from "../src/index.js";

const supportOf = ({ coefficients }) =>
  coefficients.map((beta) => [...beta.keys()].filter((d) => beta[d] !== 0));

test("the truth meets its budgets, and has the edge count and sizes asked for", () => {
  const random = seeded(5);
  let changed = 0;
  for (let seed = 0; seed < 300; seed++) {
    const [vertices, features] = [1 + random.below(14), 1 + random.below(20)];
    const [local, global, changes] = [random.below(6), random.below(12), random.below(30)];
    const density = random.pick([0, 0.5, 3, 50]);
    const data = generate({
      seed,
      vertices,
      features,
      local,
      global,
      changes,
      density,
      variation: 0.3,
    });
    const support = supportOf(data);
    expect(meetsBudgets({ edges: data.edges, local, global, changes }, support)).toBe(true);
    for (const selected of support)
      expect(selected).toHaveLength(Math.min(local, global, features));
    for (const value of data.coefficients.flat().filter(Boolean))
      expect(Math.abs(Math.abs(value) - 1)).toBeLessThanOrEqual(0.3);
    const wanted = Math.round((density * (vertices - 1) * Math.log(vertices)) / 2);
    expect(data.edges).toHaveLength(Math.min(wanted, (vertices * (vertices - 1)) / 2));
    if (!meetsBudgets({ edges: data.edges, local, global, changes: 0 }, support)) changed++;
  }
  expect(changed).toBeGreaterThan(50);
});

test("rows have the Toeplitz covariance and the signal-to-noise ratio", () => {
  const data = generate({
    rows: 20_000,
    vertices: 2,
    features: 4,
    local: 2,
    correlation: 0.7,
    signalToNoise: 3,
  });
  covariance(new Matrix(data.vertices[0].X)).apply(function (i, j) {
    expect(Math.abs(this.get(i, j) - 0.7 ** Math.abs(i - j))).toBeLessThan(0.04);
  });
  let [signal, noise] = [0, 0];
  data.vertices.forEach(({ X, y }, t) =>
    X.forEach((row, n) => {
      const mean = row.reduce((sum, x, d) => sum + x * data.coefficients[t][d], 0);
      signal += mean ** 2;
      noise += (y[n] - mean) ** 2;
    }),
  );
  expect(Math.sqrt(signal / noise)).toBeCloseTo(3, 1);
});

test("a seed repeats, and other seeds, vertices and draws differ", () => {
  const make = (seed) => generate({ rows: 3, features: 6, seed });
  expect(make(1).vertices).toEqual(make(1).vertices);
  expect(make(1).sample(4)).toEqual(make(1).vertices[4]);
  const firsts = [make(1).sample(0), make(2).sample(0), make(1).sample(1), make(1).sample(0, 1)];
  expect(new Set(firsts.map(({ X }) => X[0][0])).size).toBe(4);
});

test("refuses a bad parameter", () => {
  expect(() => generate({ correlation: 2 })).toThrow("correlation must be from 0 to 1, but is 2.");
  expect(() => generate({ N: 5 })).toThrow('Unknown option "N"');
});
