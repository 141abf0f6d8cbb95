import type { Instance } from "./cases.js";
import { seeded, type Random } from "./random.js";

/** Vertices, features and the largest local budget: each small enough to enumerate quickly. */
const SHAPES = [
  [1, 4, 5],
  [1, 10, 5],
  [2, 3, 4],
  [2, 7, 3],
  [3, 4, 4],
  [3, 6, 2],
  [4, 4, 2],
  [4, 5, 2],
  [5, 3, 2],
  [6, 3, 1],
  [7, 2, 2],
  [12, 1, 1],
];

export function randomEdges(random: Random, T: number): [number, number][] {
  const order = random.shuffle([...Array(T).keys()]);
  const chain = order.slice(1).map((t, k): [number, number] => [order[k], t]);
  const pairs = order.flatMap((s, k) => order.slice(k + 1).map((t): [number, number] => [s, t]));
  return random.pick([
    chain,
    T > 2 ? [...chain, [order[T - 1], order[0]] as [number, number]] : chain,
    pairs,
    pairs.filter(() => random.uniform() < 0.5),
    chain.filter(() => random.uniform() < 0.6),
  ]);
}

/**
 * A small seeded problem. Among them are chains, cycles, general and disconnected graphs, vertices
 * with few rows or none, duplicate, zero and badly scaled columns, and budgets of 0 and above D.
 */
export function randomInstance(seed: number): Instance {
  const random = seeded(seed);
  const [T, D, mostLocal] = random.pick(SHAPES);
  const correlation = random.pick([0, 0.5, 0.9]);
  const quirk = D > 1 ? random.pick(["", "", "", "duplicate", "zero", "large"]) : "";
  const unit = random.pick([1, 1, 1, 1e-4, 1e4]);
  const drift = random.pick([0.2, 1, 3]);
  const shared = Array.from({ length: D }, () => (random.uniform() < 0.6 ? random.normal() : 0));

  const vertices = Array.from({ length: T }, () => {
    const beta = shared.map((b) => b + drift * random.normal());
    const X = Array.from({ length: random.pick([0, 1, 2, 4, 8, 8, 20, 20]) }, () => {
      const row = [random.normal()];
      for (let d = 1; d < D; d++) {
        row.push(correlation * row[d - 1] + Math.sqrt(1 - correlation ** 2) * random.normal());
      }
      return row;
    });
    const y = X.map((row) => unit * row.reduce((sum, x, d) => sum + x * beta[d], random.normal()));
    for (const row of X) {
      if (quirk === "duplicate") row[D - 1] = row[0];
      if (quirk === "zero") row[0] = 0;
      if (quirk === "large") row[1] *= 1000;
    }
    return { X, y };
  });
  if (vertices.every(({ y }) => y.length === 0)) {
    vertices[0] = { X: [shared.map(() => random.normal())], y: [unit] };
  }

  const edges = randomEdges(random, T);
  const rarelyZero = (most: number): number => (random.below(25) ? 1 + random.below(most) : 0);
  return {
    name: `seed ${seed}`,
    vertices,
    features: D,
    edges,
    local: rarelyZero(mostLocal),
    global: rarelyZero(D + 1),
    changes: random.below(3 + 2 * edges.length),
    ridge: random.pick([0.01, 0.1, 1, 1, 10]),
    smooth: random.pick([0, 0.1, 1, 5, 50]),
  };
}

/** The same with its last feature required, where the budgets have room for one. */
export function withRequired(instance: Instance): Instance {
  return instance.local > 0 && instance.global > 0
    ? { ...instance, required: [instance.features - 1] }
    : instance;
}

/** The mean of each feature and then of the target, over all rows. */
export function meansOf({ vertices }: Instance): number[] {
  const rows = vertices.flatMap(({ X, y }) => X.map((row, n) => [...row, y[n]]));
  return rows[0].map((_, j) => rows.reduce((sum, row) => sum + row[j], 0) / rows.length);
}

/** The problem of a smoothed intercept: centred, with a column of ones that is free of charge. */
export function withIntercept(instance: Instance): Instance {
  const { features: D, local, global, required = [] } = instance;
  const means = meansOf(instance);
  const vertices = instance.vertices.map(({ X, y }) => ({
    X: X.map((row) => [...row.map((x, d) => x - means[d]), 1]),
    y: y.map((value) => value - means[D]),
  }));
  const budgets = { local: local + 1, global: global + 1 };
  return {
    ...instance,
    ...budgets,
    vertices,
    features: D + 1,
    required: [...required, D],
    intercept: D,
  };
}
