import { createGraph, intoStatistics, momentsOfRows, tighten } from "@slowvary/problem";
import * as reference from "@slowvary/reference";
import { expect, test } from "vitest";
import { ForwardPath, solveFast } from "../src/index.js";

function problemOf({ vertices, edges, ...rest }) {
  const statistics = vertices.map((vertex) =>
    intoStatistics(momentsOfRows("vertex", vertex, rest.features), { centred: false }),
  );
  return tighten({ ...rest, graph: createGraph(vertices.length, edges), vertices: statistics });
}

function costsOf(instance) {
  const costs = new Map();
  reference.forEachSharedSupport(instance, (features, cost) =>
    costs.set(features.toSorted((a, b) => a - b).join(), cost),
  );
  return costs;
}

const drawn = (seed, dense) => {
  const plain = reference.sharedInstance(seed, dense);
  return seed % 2 === 0 ? plain : reference.withIntercept(plain);
};

test.each([
  ["factored", 60, false, 1e-9],
  ["solved iteratively", 4, true, 1e-5],
])(
  "each step of a path has its true cost, and nearly always adds the best feature: %s",
  (_, count, dense, tolerance) => {
    const shares = [];
    for (let seed = 0; seed < count; seed++) {
      const instance = drawn(seed, dense);
      const costs = costsOf(instance);
      const path = new ForwardPath(problemOf(instance));
      const [empty] = costs.values();
      while (path.fit.features.length < instance.local) {
        const before = path.fit;
        const options = [...Array(instance.features).keys()].map(
          (d) => costs.get([...before.features, d].sort((a, b) => a - b).join()) ?? Infinity,
        );
        expect(path.grow()).toBe(true);
        const cost = costs.get(path.fit.features.join());
        expect(Math.abs(path.fit.objective - cost)).toBeLessThanOrEqual(tolerance * empty + 1e-9);
        const best = before.objective - Math.min(...options);
        if (best > 1e-3 * empty) shares.push((before.objective - cost) / best);
      }
    }
    expect(shares.filter((share) => share > 0.95).length / shares.length).toBeGreaterThan(0.9);
  },
);

test("a leap adds so many features, and passes over a twin", () => {
  const random = reference.seeded(3);
  const vertices = [0, 1, 2].map(() => {
    const X = Array.from({ length: 50 }, () => Array.from({ length: 8 }, () => random.normal()));
    for (const row of X) row[1] = row[0];
    return { X, y: X.map((row) => 5 * row[0] + 2 * row[4] + 2 * row[6] + random.normal()) };
  });
  const sizes = { features: 8, local: 8, global: 8, changes: 0 };
  const path = new ForwardPath(
    problemOf({ vertices, edges: [[0, 1]], ...sizes, ridge: 1, smooth: 10 }),
  );
  path.leap(3);
  expect(path.fit.features.map((d) => (d === 1 ? 0 : d))).toEqual([0, 4, 6]);
  path.leap(20);
  expect(path.fit.features).toHaveLength(8);
  expect(path.grow()).toBe(false);
});

test("`fast` nearly always finds the best shared support", async () => {
  let found = 0;
  for (let seed = 100; seed < 160; seed++) {
    const instance = drawn(seed, false);
    const costs = costsOf(instance);
    const { objective, support } = await solveFast(problemOf(instance));
    expect(objective / costs.get(support[0].join())).toBeCloseTo(1, 5);
    found += Number(objective <= 1.0001 * Math.min(...costs.values()));
  }
  expect(found).toBeGreaterThanOrEqual(51);
});
