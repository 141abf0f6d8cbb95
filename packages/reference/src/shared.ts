// Problems with one support at all vertices, which can be enumerated at larger sizes than the others.
import type { Instance } from "./cases.js";
import { denseForm } from "./enumerate.js";
import { seeded, type Random } from "./random.js";

/** Vertices, features and the largest budget. Those of 16 features have supports enough to earn a shift. */
const SHAPES = [
  [2, 9, 6],
  [2, 16, 7],
  [3, 16, 6],
  [3, 40, 2],
  [5, 8, 5],
  [8, 10, 4],
  [20, 6, 4],
];
/** So many vertices, nearly all joined, fill a factor enough to be solved iteratively. */
const DENSE = [100, 5, 3];

function edgesOf(random: Random, T: number, dense: boolean): [number, number][] {
  const pairs = [...Array(T).keys()].flatMap((t) =>
    [...Array(t).keys()].map((s): [number, number] => [s, t]),
  );
  // The last vertices of a dense graph are a pair of their own and an island.
  if (dense)
    return pairs.filter(([s, t]) =>
      t < T - 3 ? random.uniform() < 0.8 : s === T - 3 && t === T - 2,
    );
  const share = random.pick([0, 0, 1.5 / T, 0.6]);
  return pairs.filter(([s, t]) => (share > 0 ? random.uniform() < share : t === s + 1));
}

/**
 * A seeded problem whose `global` is its `local`. Among them are disconnected graphs, vertices of one
 * row or none, twin columns, and levels that sum to 1.
 */
export function sharedInstance(seed: number, dense = false): Instance {
  const random = seeded(seed);
  const [T, D, most] = dense ? DENSE : random.pick(SHAPES);
  const common = random.pick([0, 1, 3]);
  const quirk = random.pick(["", "", "twin", "levels", "zero"]);
  const counts = dense ? [0, 1, 1, 1, 3] : random.pick([[0, 1, 1, 2], [0, 3, 12, 30], [40]]);
  const drift = random.pick([0, 0.3, 1]);
  const slopes = Array.from({ length: D }, () => random.normal() * random.pick([0, 0.2, 1]));
  const vertices = Array.from({ length: T }, (_, t) => {
    const beta = slopes.map((slope) => slope + drift * random.normal());
    const X = Array.from({ length: t === 0 ? counts.at(-1)! : random.pick(counts) }, () => {
      const factor = common * random.normal();
      const row = beta.map(() => factor + random.normal());
      if (quirk === "twin") row[1] = row[0];
      if (quirk === "zero") row[2] = 0;
      if (quirk === "levels") row.fill(0, 0, 3)[random.below(3)] = 1;
      return row;
    });
    return { X, y: X.map((row) => row.reduce((sum, x, d) => sum + x * beta[d], random.normal())) };
  });
  const local = most - random.below(random.pick([2, most]));
  return {
    name: `shared seed ${seed}`,
    vertices,
    features: D,
    edges: edgesOf(random, T, dense),
    local,
    global: local,
    changes: 0,
    ridge: random.pick([0.001, 0.03, 1, 10]),
    smooth: random.pick(dense ? [0.003, 0.1, 2] : [0, 0.1, 3, 100]),
  };
}

/** Calls `visit` with every set of at most `local` features that has the required ones, and its cost at all vertices. */
export function forEachSharedSupport(
  instance: Instance,
  visit: (features: number[], objective: number) => void,
): void {
  const { features: D, vertices, local, required = [] } = instance;
  const { Q, mu, yy } = denseForm(instance);
  // Each row of a Cholesky factor, and of its solve with μ, belongs to one chosen coefficient.
  const rows: { index: number; factor: Float64Array; solved: number }[] = [];

  function add(index: number): number {
    const factor = new Float64Array(rows.length + 1);
    let [pivot, rest] = [Q[index][index], mu[index]];
    rows.forEach((row, j) => {
      let sum = Q[index][row.index];
      for (let l = 0; l < j; l++) sum -= factor[l] * row.factor[l];
      factor[j] = sum / row.factor[j];
      pivot -= factor[j] ** 2;
      rest -= factor[j] * row.solved;
    });
    // An intercept that no row reaches has no pivot, and stays at 0.
    const pinned = index % D === instance.intercept && pivot <= 1e-12 * Q[index][index];
    factor[rows.length] = pinned ? Infinity : Math.sqrt(pivot);
    const solved = rest / factor[rows.length];
    rows.push({ index, factor, solved });
    return solved ** 2;
  }
  const gainOf = (d: number): number => vertices.reduce((sum, _, t) => sum + add(t * D + d), 0);

  function search(chosen: number[], from: number, cost: number): void {
    visit(chosen, cost);
    for (let d = from; d < D && chosen.length < local; d++) {
      if (required.includes(d)) continue;
      search([...chosen, d], d + 1, cost - gainOf(d));
      rows.length -= vertices.length;
    }
  }
  search(
    [...required],
    0,
    required.reduce((cost, d) => cost - gainOf(d), yy),
  );
}

/** The least objective with one support at all vertices. */
export function sharedOptimumOf(instance: Instance): number {
  let least = Infinity;
  forEachSharedSupport(instance, (_, objective) => (least = Math.min(least, objective)));
  return least;
}
