import type { FamilyInstance } from "./family.js";
import { randomEdges } from "./instances.js";
import { seeded, type Random } from "./random.js";

/** Vertices, features and the largest local budget, for supports that may differ and for a shared one. */
// prettier-ignore
const SHAPES = {
  differing: [[2, 3, 2], [2, 5, 2], [3, 3, 2], [3, 4, 2], [4, 3, 1], [5, 2, 1]],
  shared: [[1, 4, 5], [1, 9, 4], [2, 7, 4], [3, 7, 3], [5, 5, 3], [9, 3, 2]],
};

function drawCount(random: Random, mean: number): number {
  if (mean > 30) return Math.round(Math.max(0, mean + Math.sqrt(mean) * random.normal()));
  let count = 0;
  for (let p = random.uniform(); p > Math.exp(-mean); p *= random.uniform()) count++;
  return count;
}

/**
 * A small seeded problem. Even seeds are binomial, and half of each family allow changes. Among them are
 * all kinds of graph and of intercept, vertices with one row, none or one outcome, separated and rare
 * outcomes, row weights, exposures, and duplicate and zero columns. An intercept is the last feature.
 */
export function familyInstance(seed: number): FamilyInstance {
  const random = seeded(seed);
  const family = seed % 2 === 0 ? "binomial" : "poisson";
  const differs = seed % 4 >= 2;
  const [T, D, mostLocal] = random.pick(differs ? SHAPES.differing : SHAPES.shared);
  const quirk = random.pick(["", "", "", "duplicate", "zero", "separated", "one outcome"]);
  const interceptSmooth = random.pick([null, null, undefined, 0, 0, 0.03, 2, 400]);
  const ones = interceptSmooth === null ? [] : [1];
  const [level, drift] = [random.pick([-3, 0, 0, 1, 4]), random.pick([0.1, 0.5, 1])];
  const [correlation, weighted] = [random.pick([0, 0.5, 0.9]), random.below(3) === 0];
  const exposed = family === "poisson" && random.below(2) === 0;
  const shared = Array.from({ length: D }, () => (random.uniform() < 0.6 ? random.normal() : 0));

  const vertices = Array.from({ length: T }, (_, t) => {
    const beta = shared.map((b) => 0.6 * (b + drift * random.normal()));
    const X = Array.from({ length: random.pick(t === 0 ? [6, 25] : [0, 1, 3, 8, 12, 25]) }, () => {
      const row = [random.normal()];
      for (let d = 1; d < D; d++)
        row.push(correlation * row[d - 1] + Math.sqrt(1 - correlation ** 2) * random.normal());
      if (quirk === "duplicate") row[D - 1] = row[0];
      if (quirk === "duplicate" && D > 3) row[1] = -row[0];
      if (quirk === "zero") row[0] = 0;
      return row;
    });
    const offsets = exposed ? X.map(() => random.normal()) : undefined;
    const y = X.map((row, n) => {
      const eta = row.reduce((sum, x, d) => sum + x * beta[d], level + (offsets?.[n] ?? 0));
      if (quirk === "separated") return row[0] > 0 ? 1 : 0;
      if (quirk === "one outcome" && t === T - 1) return level > 0 ? 1 : 0;
      if (family === "poisson") return drawCount(random, Math.exp(eta));
      return random.uniform() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
    });
    const weights = weighted ? X.map(() => random.pick([0.2, 1, 7])) : undefined;
    return { X: X.map((row) => [...row, ...ones]), y, weights, offsets };
  });

  const edges = randomEdges(random, T);
  const local = random.below(25) ? 1 + random.below(mostLocal) : 0;
  const included = local > 0 && random.below(6) === 0 ? [D - 1] : [];
  return {
    name: `${family} seed ${seed}`,
    family,
    vertices,
    features: D + ones.length,
    edges,
    local: local + ones.length,
    global: local + ones.length + (differs ? 1 + random.below(D) : 0),
    changes: differs ? random.below(3 + 2 * edges.length) : 0,
    ridge: random.pick([0.001, 0.1, 1, 1, 10]),
    smooth: random.pick([0, 0.1, 1, 5, 50]),
    required: [...included, ...ones.map(() => D)],
    ...(interceptSmooth !== null && { intercept: D, interceptSmooth }),
  };
}
