import { seeded } from "./random.js";
import type { Weighted } from "./rational.js";

const GRAPHS: [size: number, edges: [number, number][]][] = [
  [1, []],
  [2, [[0, 1]]],
  [
    3,
    [
      [0, 1],
      [1, 2],
    ],
  ],
  [
    3,
    [
      [0, 1],
      [1, 2],
      [0, 2],
    ],
  ],
  [3, [[0, 2]]],
];

/**
 * A tiny seeded problem with one or two extremes: weights, row weights or scales from the whole range
 * of doubles, or means far above the spread. Its name lists them. If `intercept` is set, the last
 * feature is a column of ones, and the others and the target are centred.
 */
export function extremeInstance(seed: number): Weighted {
  const random = seeded(seed);
  const [T, edges] = random.pick(GRAPHS);
  const D = 3;
  const kinds = [
    "smooth",
    "smooth",
    "ridge",
    "ridge",
    "intercept",
    "rows",
    "columns",
    "target",
    "mean",
  ];
  const extremes = [random.pick(kinds), random.pick([...kinds, "", "", "", ""])];
  /** Half of the draws are near the ordinary range, where one treatment gives way to another. */
  const power = (least: number, most: number): number => {
    const [low, high] = random.below(2)
      ? [least, most]
      : [Math.max(least, -20), Math.min(most, 20)];
    const exponent = random.below(10)
      ? low + (high - low) * random.uniform()
      : random.pick([low, high]);
    return 10 ** exponent;
  };
  const draw = (kind: string, least: number, most: number, ordinary: number): number =>
    extremes.includes(kind) ? power(least, most) : ordinary;

  const scales = [
    ...Array.from({ length: D }, () => draw("columns", -140, 140, 1)),
    draw("target", -140, 140, 1),
  ];
  // Under other scales, duplicates would differ by their rounding, which exact arithmetic could fit.
  const quirk = random.pick(["", "", "", "duplicate", "perfect", "zero"]);
  if (quirk === "duplicate") scales[1] = 4 * scales[0];
  const hasIntercept = extremes.includes("intercept") || random.below(5) === 0;
  const offset = hasIntercept ? 0 : draw("mean", 2, 9, 0);
  const means = scales.map(() => offset * random.pick([0, 1, 1.7]));
  const shared = [random.normal(), random.normal(), random.normal()];
  // Only a table has row weights, and only matrices have vertices without rows.
  const fewest = extremes.includes("rows") ? 1 : 0;
  const rows = Array.from({ length: T }, (_, t) =>
    Array.from({ length: random.pick(t === 0 ? [4, 8] : [fewest, 1, 4, 8, 8]) }, () => {
      const x = shared.map(() => random.normal());
      if (quirk === "duplicate") x[1] = x[0];
      if (quirk === "zero") x[1] = 0;
      const y =
        quirk === "perfect"
          ? 2 * x[0]
          : x.reduce((sum, value, d) => sum + value * (shared[d] + t / 2), random.normal());
      return [...x, y].map((value, j) => (value + means[j]) * scales[j]);
    }),
  );
  const rowWeight = draw("rows", -280, 280, 1);
  const weights = rows.map((own) => {
    const factor = extremes.includes("rows") ? random.pick([1, 1, 1, 1e-3, 1e-12]) : 1;
    return own.map(() => rowWeight * factor);
  });
  if (hasIntercept) centre(rows.flat(), weights.flat());

  const free = hasIntercept ? 1 : 0;
  return {
    name: `seed ${seed} (${[...extremes, quirk].filter(Boolean).join(", ")})`,
    vertices: rows.map((own) => ({
      X: own.map((row) => [...row.slice(0, D), ...(hasIntercept ? [1] : [])]),
      y: own.map((row) => row[D]),
    })),
    weights,
    features: D + free,
    edges,
    local: 1 + random.below(2) + free,
    global: 2 + random.below(2) + free,
    changes: random.below(4),
    ridge: draw("ridge", -323.3, 308.25, random.pick([0.01, 1])),
    smooth: draw("smooth", random.pick([4, 4, -323.3]), 308.25, random.pick([0, 1, 30])),
    ...(hasIntercept && { intercept: D, required: [D] }),
    ...(extremes.includes("intercept") && { interceptSmooth: power(-323.3, 308.25) }),
  };
}

function centre(rows: number[][], weights: number[]): void {
  const total = weights.reduce((a, b) => a + b);
  rows[0].forEach((_, j) => {
    const mean = rows.reduce((sum, row, r) => sum + (weights[r] / total) * row[j], 0);
    for (const row of rows) row[j] -= mean;
  });
}
