import { InputError, squaresOf, type Chosen } from "@slowvary/problem";
import type { Fold, Grid, Hyperparameters, Tuned } from "@slowvary/tuning";
import type { SearchOptions } from "../methods/method.js";
import { STIFFNESS } from "./tame.js";

const WEIGHTS = ["ridge", "smooth", "interceptSmooth"] as const;
type Weight = (typeof WEIGHTS)[number];

/** As shares of a column's sum of squares at a vertex: beyond these, no prediction changes. */
const [LIGHTEST, HEAVIEST_RIDGE] = [1e-12, 1e16];
/** Trials multiply several sums of squares, which must be within this factor of 1. */
const WIDEST = 1e60;

/**
 * Tunes with each weight of the grid moved to where the trials' arithmetic is sound, which is as far
 * as held-out rows can tell. The result has the weights that were given.
 */
export async function searchModerately<Task>(
  search: (folds: readonly Fold[], options: SearchOptions<Task>) => Promise<Tuned<Hyperparameters>>,
  folds: readonly Fold[],
  options: SearchOptions<Task>,
): Promise<Tuned<Hyperparameters>> {
  const moderate = moderator(folds[0]);
  const { grid: given, refit } = options;
  const moved = WEIGHTS.flatMap((name) =>
    given[name] ? [[name, given[name].map((w) => moderate(name, w))]] : [],
  );
  const grid: Grid = { ...given, ...Object.fromEntries(moved) };
  const tuned = await search(folds, {
    ...options,
    grid,
    refit: typeof refit === "number" ? moderate("ridge", refit) : refit,
  });

  function asGiven<Values extends Chosen>(values: Values): Values {
    const originals = WEIGHTS.flatMap((name) => {
      const source =
        name === "interceptSmooth" && !given[name] && given.smooth?.length === 1 ? "smooth" : name;
      const place = grid[source]?.indexOf(values[name]!) ?? -1;
      return place < 0 ? [] : [[name, given[source]![place]]];
    });
    return { ...values, ...Object.fromEntries(originals) };
  }
  const validation = { ...tuned.validation, search: tuned.validation.search.map(asGiven) };
  return { ...tuned, chosen: asGiven(tuned.chosen), validation };
}

function moderator({ training, trainingRows }: Fold): (name: Weight, weight: number) => number {
  const { features: D, vertices, intercept } = training.regression;
  const mean = (of: (t: number) => number): number =>
    vertices.reduce((sum, _, t) => sum + of(t) / vertices.length, 0);
  const sizes = Array.from({ length: D }, (_, d) => mean((t) => squaresOf(vertices[t], d)))
    .filter((size, d) => size > 0 && d !== intercept)
    .sort((a, b) => a - b);
  const rows = trainingRows / vertices.length;
  const [least = rows, typical = rows, most = rows] = [
    sizes[0],
    sizes[sizes.length >> 1],
    sizes.at(-1),
  ];
  const target = mean((t) => vertices[t].yy) || rows;
  if ([typical, most, target, rows].some((size) => !(size > 1 / WIDEST && size < WIDEST))) {
    throw new InputError("Tuning needs sums of squares between 1e-60 and 1e60.", {
      code: "cannot-tune",
      option: "scale",
      advice:
        "Use --scale global and row weights nearer to 1, or give one value for each budget and weight.",
    });
  }
  return (name, weight) => {
    const heaviest = {
      ridge: HEAVIEST_RIDGE * most,
      smooth: STIFFNESS * typical,
      interceptSmooth: STIFFNESS * rows,
    };
    return (
      weight && Math.min(Math.max(weight, LIGHTEST * Math.max(least, 1 / WIDEST)), heaviest[name])
    );
  };
}
