import {
  checkTuningSize,
  emptyMoments,
  forEachRow,
  heldRows,
  mergeMoments,
  MomentAccumulator,
} from "@slowvary/problem";
import type { Dataset, Moments, SplitData, VertexRows } from "@slowvary/problem";
import { Dealer, type SplitSettings } from "@slowvary/statistics";
import { plainSplit, type Reading } from "./reading.js";

const WORDS = {
  random: "rows at random",
  blocks: "blocks of consecutive rows",
  forward: "the last rows of each vertex",
};

/** A function to each row's fold, which must get the rows in order. */
export function dealRows(
  counts: readonly number[],
  { split = "random", folds, seed }: SplitSettings,
): (vertex: number, row: number) => number {
  const dealer = new Dealer(folds, seed);
  return (t, r) =>
    split === "random" ? dealer.next().fold! : Math.floor(((r + 0.5) * folds) / counts[t]);
}

/** Matrices have no time but the order of each vertex's rows. */
export function splitMatrices(
  vertices: readonly VertexRows[],
  whole: Dataset,
  settings: SplitSettings,
): Reading["split"] {
  const { split = "random", folds: count } = settings;
  const D = whole.features.length;

  function folds(): SplitData[] {
    const held = whole.counts.reduce((sum, rows) => sum + heldRows(rows, D + 1), 0);
    checkTuningSize(vertices.length, D + 1, held, count);
    const foldOf = dealRows(whole.counts, settings);
    const parts = vertices.map((vertex, t) => {
      const accumulators = Array.from({ length: count }, () => new MomentAccumulator(D + 1));
      forEachRow(`vertices[${t}]`, vertex, D, (row, r) => accumulators[foldOf(t, r)].add(row));
      return accumulators.map((accumulator) => accumulator.finish());
    });
    const others = (own: Moments[], fold: number): Moments => {
      const merged = emptyMoments(D + 1);
      mergeMoments(
        merged,
        own.filter((_, k) => k !== fold),
      );
      return merged;
    };
    const hasRows = (moments: readonly Moments[]): boolean => moments.some(({ rows }) => rows > 0);
    return (split === "forward" ? [count - 1] : [...Array(count).keys()])
      .map((fold) => ({
        fold,
        training: { ...whole, moments: parts.map((own) => others(own, fold)) },
        heldOut: parts.map((own) => own[fold]),
        count: parts.reduce((sum, own) => sum + own[fold].rows, 0),
      }))
      .filter(({ training, heldOut }) => hasRows(training.moments) && hasRows(heldOut));
  }

  return plainSplit(WORDS[split], folds);
}
