import { graphOfKind, INTERCEPTS, momentsOfRows, SCALES, unscale } from "@slowvary/problem";
import type { Dataset } from "@slowvary/problem";
import { expect, test } from "vitest";
import { createFold, heldOutError, totalSquares } from "../src/fold.js";

const D = 9;
let step = 0;
const next = () => Math.sin(++step * step);
const draw = (count: number) => ({
  X: Array.from({ length: count }, () => Array.from({ length: D }, (_, d) => d + next())),
  y: Array.from({ length: count }, () => 5 + 3 * next()),
});
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

const cases = INTERCEPTS.flatMap((intercept) => SCALES.map((scale) => [intercept, scale] as const));

test.each(cases)("errors are those of the rows (intercept %s, scale %s)", (intercept, scale) => {
  // Vertices with no rows, one, a few that are kept, and many that are summed.
  const [training, heldOut] = [[1, 0, 3, 40, 20].map(draw), [0, 1, 25, 4, 30].map(draw)];
  const momentsOf = (vertices) => vertices.map((vertex) => momentsOfRows("vertex", vertex, D));
  const dataset = {
    features: Array.from({ length: D }, (_, d) => `x${d}`),
    graph: graphOfKind("chain", 5),
    moments: momentsOf(training),
    included: [],
  } as unknown as Dataset;
  const fold = createFold(
    { training: dataset, heldOut: momentsOf(heldOut), count: 60 },
    scale,
    intercept,
  );
  const support = [[0, 3], [2], [1, 4, 8], [3, 5], []].map((own) =>
    intercept === "smooth" ? [...own, D] : own,
  );
  const fit = { support, coefficients: Float64Array.from(support.flat(), next), objective: 0 };
  const { coefficients, intercepts, errors } = unscale(fold.training, fit);
  const errorsOn = (vertices: typeof training) =>
    vertices.map(({ X, y }, t) =>
      sum(
        X.map(
          (row, r) => (y[r] - intercepts[t] - sum(row.map((x, d) => x * coefficients[t][d]))) ** 2,
        ),
      ),
    );

  expect(heldOutError(fold, fit) / sum(errorsOn(heldOut))).toBeCloseTo(1, 11);
  expect(errors).toEqual(errorsOn(training).map((error) => expect.closeTo(error, 7)));
  const targets = heldOut.flatMap(({ y }) => y);
  expect(totalSquares([fold])).toBeCloseTo(
    sum(targets.map((y) => (y - sum(targets) / 60) ** 2)),
    9,
  );
});
