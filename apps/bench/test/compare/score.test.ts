import { describe, expect, test } from "vitest";
import { pack } from "../../src/compare/data/rows.js";
import { rank, spreadOf, summarise } from "../../src/compare/output/summary.js";
import { score } from "../../src/compare/score.js";

const rows = (X: number[][], y: number[]) => pack({ X, y }, 3);

// prettier-ignore
const known = {
  edges: [[0, 1]],
  truth: [[1, 0, 0], [1, -1, 0]],
  training: [rows([[0, 0, 0], [0, 0, 0]], [1, 3]), rows([[0, 0, 0]], [5])],
  test: [rows([[1, 0, 0], [0, 5, 2]], [4, 0]), rows([[7, 1, 0], [0, -1, 9]], [3, 5])],
};
// prettier-ignore
const fitted = { coefficients: [[2, 0, 0.5], [0, -2, 0]], intercepts: [1, 4] };

describe("metrics", () => {
  test("match values worked out on paper", () => {
    const solved = { ...fitted, gap: 0.025, cuts: { count: 8, secondsEach: 0.003 } };
    // Predictions 3, 2, 2, 6 of 4, 0, 3, 5: squared errors 1 + 4 + 1 + 1.
    expect(score(solved, known)).toEqual({
      mae: (1 + 0.5 + 1 + 1) / 6,
      acc: 200 / 3,
      fa: 100 / 3,
      testR2: 1 - 7 / (1 + 9 + 0 + 4),
      withinR2: 1 - 7 / (4 + 4 + 4 + 0),
      ...{ local: 2, global: 3, changes: 3 },
      ...{ localError: 0, globalError: 1, changesError: 2 },
      ...{ gap: 2.5, cuts: 8, cutMilliseconds: 3 },
    });
  });

  test("an empty model finds nothing and raises no false alarm", () => {
    const empty = { coefficients: known.truth.map(() => [0, 0, 0]), intercepts: [3, 3] };
    expect(score(empty, known)).toMatchObject({ mae: 0.5, acc: 0, fa: 0, testR2: 0, global: 0 });
  });

  test("those that need the truth or a proof are left out without one", () => {
    const metrics = score({ ...fitted, gap: null }, { ...known, truth: undefined });
    const present = Object.keys(metrics).filter((name) => metrics[name] !== undefined);
    expect(present).toEqual(["testR2", "withinR2", "local", "global", "changes"]);
  });

  test.each([
    [{ intercepts: [1] }, /intercepts/],
    [{ coefficients: [[1, 2, 3]] }, /coefficients\[1\]/],
    [{ coefficients: [[1, NaN, 3], known.truth[1]] }, /coefficients\[0\]/],
  ])("a malformed model is refused: %j", (change, message) => {
    expect(() => score({ ...fitted, ...change }, known)).toThrow(message);
  });
});

describe("ranks", () => {
  const trial = (n: number, contender: string, metrics?: object) => ({
    ...{ case: { n }, contender, metrics: metrics ?? {} },
    ...{ ending: metrics ? "done" : "failed", status: metrics ? "done" : "failed" },
  });
  const meanRanks = (trials, name) =>
    Object.fromEntries(
      rank(summarise(trials), [name]).map(({ contender, ranks }) => [contender, ranks[name]?.mean]),
    );

  test("the deviation is the sample's", () => {
    expect(spreadOf([1, 3, 5])).toEqual({ mean: 3, deviation: 2 });
    expect(spreadOf([7])).toEqual({ mean: 7, deviation: null });
  });

  test("follow each metric's better end, and equals share their places", () => {
    const trials = [
      [1, 2, 3],
      [5, 5, 4],
    ].flatMap((values, n) => values.map((x, k) => trial(n, "abc"[k], { mae: x, testR2: x })));
    expect(meanRanks(trials, "mae")).toEqual({ a: 1.75, b: 2.25, c: 2 });
    expect(meanRanks(trials, "testR2")).toEqual({ a: 2.25, b: 1.75, c: 2 });
  });

  test("failing on a hard seed does not pay", () => {
    const steady = [trial(0, "steady", { mae: 1 }), trial(0, "steady", { mae: 9 })];
    const shy = [trial(0, "shy", { mae: 1 }), trial(0, "shy")];
    const broken = [trial(0, "broken"), trial(0, "broken")];
    expect(meanRanks([...broken, ...shy, ...steady], "mae")).toEqual({
      ...{ steady: 1, shy: 2, broken: 3 },
    });
  });

  test("stopping at the time limit is neither quick nor sparing of cuts", () => {
    const stopped = (name: string, x: number) => ({
      ...trial(0, name, { cuts: x, seconds: x }),
      status: "time-limit",
    });
    const trials = [stopped("a", 1), stopped("b", 2), trial(0, "c", { cuts: 9, seconds: 9 })];
    for (const name of ["cuts", "seconds"])
      expect(meanRanks(trials, name)).toEqual({ a: 2.5, b: 2.5, c: 1 });
  });

  test("a method without a proof has no rank by gap", () => {
    const trials = [trial(0, "a", { gap: 2 }), trial(0, "b", { gap: 1 }), trial(0, "c", { fa: 0 })];
    expect(meanRanks(trials, "gap")).toEqual({ a: 2, b: 1, c: undefined });
  });
});
