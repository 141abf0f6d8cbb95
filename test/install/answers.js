// The right answers to the user's jobs, worked out without slowvary.
import { expect } from "vitest";
import { SALES_TO_PREDICT, SMALL, SMALL_OPTIONS, truth } from "./user/data.js";

/** The least objective with feature a at the first vertex and b at the second: a 2 × 2 solve. */
export function smallCost(a, b) {
  const { ridge, smooth } = SMALL_OPTIONS;
  const [s, t] = [a, b].map((d, vertex) => {
    const { X, y } = SMALL.vertices[vertex];
    const sum = (term) => y.reduce((total, target, r) => total + term(X[r][d], target), 0);
    return {
      xx: sum((x) => x * x) + ridge + smooth,
      xy: sum((x, target) => x * target),
      yy: sum((_, target) => target * target),
    };
  });
  const coupling = a === b ? smooth : 0;
  const gain = t.xx * s.xy ** 2 + s.xx * t.xy ** 2 + 2 * coupling * s.xy * t.xy;
  return s.yy + t.yy - gain / (s.xx * t.xx - coupling ** 2);
}

export function expectSmallOptimum({ status, objective }) {
  const features = [...SMALL.vertices[0].X[0].keys()];
  const best = Math.min(...features.flatMap((a) => features.map((b) => smallCost(a, b))));
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(best, 8);
}

/** Sales range over ±6, and their noise over ±0.1. */
export function expectTrueSales(predictions) {
  expect(predictions).toHaveLength(SALES_TO_PREDICT.length);
  const errors = SALES_TO_PREDICT.map((row, r) => Math.abs(predictions[r] - truth(row)));
  expect(Math.max(...errors)).toBeLessThan(0.1);
}
