import { atOnce } from "@slowvary/linalg";
import { forEachSupport, seeded } from "@slowvary/reference";
import { generate } from "@slowvary/synthetic";
import { expect, test } from "vitest";
import { SubsetSearch } from "../src/subset/search.js";
import { problemOf } from "./regions.js";

/** A priced problem too large for the search to enumerate, with every set's value by brute force. */
function pricedProblem(seed) {
  const random = seeded(seed);
  const [D, limit, ridge] = [19, 6, random.pick([0.001, 1, 30])];
  const { vertices } = generate({ seed, vertices: 1, features: D, rows: random.pick([10, 60]) });
  const instance = {
    vertices: vertices.map(({ X, y }) => ({ X: X.map((row) => [...row]), y })),
    edges: [],
    features: D,
  };
  Object.assign(instance, { local: limit, global: limit, changes: 0, ridge, smooth: 0 });
  const [{ gram, xy, yy }] = problemOf(instance).vertices;
  const size = random.pick([0, 0.003, 0.03]) * yy;
  const price = xy.map(() => size * random.normal());
  const forced = random.pick([[], [], [3]]);
  const values = new Map();
  forEachSupport({ ...instance, required: forced }, ([mask], objective) =>
    values.set(
      mask,
      price.reduce((sum, q, d) => sum + q * ((mask >> d) & 1), objective - yy),
    ),
  );
  const matrix = gram.map((value, k) => value + (k % (D + 1) === 0 ? ridge : 0));
  const problem = { matrix, target: xy, price, delta: xy.map(() => ridge), limit, forced };
  return { problem, values, least: [...values.values()].reduce((a, b) => Math.min(a, b)), yy };
}

test.each([...Array(24).keys()])(
  "the search agrees with brute force at every stage: seed %i",
  (seed) => {
    const { problem, values, least, yy } = pricedProblem(seed);
    const slack = 1e-9 * yy;
    // One search for the best set alone, and one that lists.
    for (const reach of [0, Infinity]) {
      const options = { seeds: [], keep: 30, slack: 0.02 * yy, reach };
      let result;
      for (let done = false, work = 1; !done; work *= 4) {
        const search = new SubsetSearch(problem, { ...options, resume: result }, 0);
        done = atOnce(search.advance(work));
        result = search.suspend();
        const listed = new Map(
          result.subsets.map(({ indices, value }) => [
            indices.reduce((m, d) => m | (1 << d), 0),
            value,
          ]),
        );
        for (const [mask, value] of listed)
          expect(Math.abs(value - values.get(mask))).toBeLessThan(slack);
        let unlisted = Infinity;
        for (const [mask, value] of values)
          if (value < unlisted && !listed.has(mask)) unlisted = value;
        expect(result.unlisted).toBeLessThanOrEqual(unlisted + slack);
        expect(result.bound).toBeLessThanOrEqual(least + slack);
      }
      expect(result.bound).toBeGreaterThan(least - slack);
      expect(result.subsets[0].value).toBeLessThan(least + slack);
    }
  },
);
