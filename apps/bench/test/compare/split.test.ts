import fc from "fast-check";
import { expect, test } from "vitest";
import { fingerprintOf, panelOf } from "../../src/compare/data/panel.js";
import { orderOf, splitPanel } from "../../src/compare/data/split.js";
import { range } from "./helpers.js";

/** Each row's feature is its time, and its target names it. */
const timed = (times: number[][], embargo = 0) =>
  panelOf({
    vertices: times.map((own, t) => ({
      X: own.map((time) => [time]),
      y: own.map((_, r) => 1000 * t + r),
      times: own,
    })),
    edges: [],
    embargo,
  });
const all = (vertices, field: "y" | "values"): number[] =>
  vertices.flatMap((rows) => [...rows[field]]);

test("no row is in both parts, and all training ends an embargo before any test", () => {
  const someTimes = fc.array(fc.nat(60), { maxLength: 40 });
  const times = fc.array(
    someTimes.map((own) => [...own, ...range(60).reverse()]),
    { minLength: 1, maxLength: 4 },
  );
  fc.assert(
    fc.property(times, fc.nat(50), fc.nat(5), (times, seed, embargo) => {
      const { training, test } = splitPanel(timed(times, embargo), seed);
      const names = [...all(training, "y"), ...all(test, "y")];
      expect(new Set(names).size).toBe(names.length);
      expect(Math.max(...all(training, "values")) + embargo).toBeLessThan(
        Math.min(...all(test, "values")),
      );
      // Tuning holds out each vertex's last rows, which must be its latest.
      for (const { values } of training) expect(values).toEqual(values.toSorted());
    }),
    { seed: 1 },
  );
});

test("seed 0 tests on the latest fifth, and others on other stretches", () => {
  const panel = timed([range(100)]);
  expect(all(splitPanel(panel, 0).training, "y")).toEqual(range(80));
  expect(all(splitPanel(panel, 0).test, "y")).toEqual(range(20, 80));
  expect(new Set(range(10).map((seed) => splitPanel(panel, seed).test[0].y.at(-1))).size).toBe(10);
});

test("vertices that follow each other in time are each tested on their own end", () => {
  const panel = timed([range(10), range(10, 10)]);
  expect(orderOf(panel)).toBe("latest-at-each-vertex");
  expect(all(splitPanel(panel, 0).test, "values")).toEqual([8, 9, 18, 19]);
});

test("rows without a time are parted at random, by the seed", () => {
  const panel = panelOf({
    vertices: [{ X: range(100).map((r) => [r]), y: range(100) }],
    edges: [],
  });
  const { training, test } = splitPanel(panel, 3);
  expect(test[0].y).toHaveLength(20);
  expect([...all(training, "y"), ...all(test, "y")].sort((a, b) => a - b)).toEqual(range(100));
  expect(splitPanel(panel, 3).test).toEqual(test);
  expect(splitPanel(panel, 4).test).not.toEqual(test);
});

test("gaps are filled from the training rows alone, and a row without a target is dropped", () => {
  const x = [NaN, ...Array(15).fill(2), NaN, 500, 500, 500, 500];
  const vertex = { X: x.map((value) => [value]), y: [...range(20), NaN], times: range(21) };
  const { training, test } = splitPanel(panelOf({ vertices: [vertex], edges: [] }), 0);
  expect(all(training, "values")).toEqual(Array(16).fill(2));
  expect(all(test, "values")).toEqual([2, 500, 500, 500]);
});

test("the fingerprint changes with any value", () => {
  const [a, b] = [range(20), [...range(19), 19.5]].map((own) => fingerprintOf(timed([own])));
  expect(a).toBe(fingerprintOf(timed([range(20)])));
  expect(a).not.toBe(b);
});

test("too few rows, and malformed ones, are refused", () => {
  expect(() => splitPanel(timed([range(6)]), 0)).toThrow(/leaves 4 to train on and 2 to test on/);
  const of = (vertex) => () => panelOf({ vertices: [vertex], edges: [] });
  expect(of({ X: [[1], [2]], y: [1] })).toThrow(/vertices\[0\]\.y must be an array of 2/);
  expect(of({ X: [[1], ["2"]], y: [1, 2] })).toThrow(/X\[1\]\[0\] must be a finite number/);
});
