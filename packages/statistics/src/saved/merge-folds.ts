import { looseName } from "@slowvary/table";
import { latest } from "../folds/buckets.js";
import { bucketOf } from "../folds/by-name.js";
import type { Dealing } from "../folds/options.js";
import type { TableStatistics } from "../statistics.js";

type Folding = Pick<TableStatistics, "split" | "dealing" | "lostFolds">;

const SAME_OPTIONS = "Gather them all with the same --folds, --split, --time, --group and --seed.";

/** How the folds of both shards' rows were dealt, or why they have none. */
export function mergeFolding(a: TableStatistics, b: TableStatistics): Folding {
  const [first, second] = a.sums.length > 0 ? [a, b] : [b, a];
  const { split, dealing } = first;
  if (second.sums.length === 0) return { split, dealing, lostFolds: first.lostFolds };
  const lostFolds = a.lostFolds ?? b.lostFolds ?? conflictOf(a, b);
  if (lostFolds) return { split: split ?? second.split, dealing: undefined, lostFolds };
  const seed = dealing?.seed === second.dealing?.seed ? dealing?.seed : undefined;
  return { split, dealing: dealing && { ...dealing, seed } };
}

/** Whether a row's fold comes from its position in its shard, and so means nothing to another. */
function isByPosition({ split, time }: Dealing): boolean {
  return split === "random" || (split === "blocks" && time === undefined);
}

function conflictOf(a: TableStatistics, b: TableStatistics): string | undefined {
  const lost = (reason: string, advice = SAME_OPTIONS): string =>
    `The statistics cannot be tuned together: ${reason}. ${advice}`;
  const [p, q] = [a.dealing, b.dealing];
  if (!p && !q) return undefined;
  if (!p || !q) return lost("only some were gathered with statistics --folds");
  const holdAlike = looseName(a.split!) === looseName(b.split!);
  // Each shard's latest rows are the latest of all only if the cut is at the same time.
  if (p.split === "forward" && q.split === "forward" && !(holdAlike && p.time !== undefined)) {
    return lost(
      `each holds out its own latest rows (${a.split}, and ${b.split})`,
      "For --split forward, gather all the tables in one run.",
    );
  }
  if (p.folds !== q.folds) return lost(`one has ${p.folds} folds and another ${q.folds}`);
  if (!holdAlike) return lost(`one holds out ${a.split} and another ${b.split}`);
  if (p.seed === q.seed || isByPosition(p) || p.split === "forward") return undefined;
  return lost(`they were dealt with different seeds, which would divide ${a.split} among folds`);
}

/**
 * The second shard, with its folds numbered to suit the first. Shards of one layout, such as a row
 * for each shop in each day's file, are dealt alike, which would put all of a shop's rows in one fold.
 */
export function alignFolds(
  a: TableStatistics,
  b: TableStatistics,
  dealing?: Dealing,
): TableStatistics {
  if (!dealing || !isByPosition(dealing)) return b;
  const { folds } = dealing;
  const [earlier, later] = [countsOf(a, folds), countsOf(b, folds)];
  const overlap = (p: readonly number[] | undefined, q: readonly number[], turn: number): number =>
    p ? q.reduce((sum, count, fold) => sum + count * p[(fold + turn) % folds], 0) : 0;
  // The least overlap gives the most even folds: within vertices first, and then over all.
  const [{ turn }] = Array.from({ length: folds }, (_, turn) => ({
    turn,
    within: [...later.byVertex].reduce(
      (sum, [vertex, counts]) => sum + overlap(earlier.byVertex.get(vertex), counts, turn),
      0,
    ),
    overall: overlap(earlier.total, later.total, turn),
  })).sort((p, q) => p.within - q.within || p.overall - q.overall);
  const sums = b.sums.map((own) => ({
    ...own,
    buckets: own.buckets?.map((part) => {
      const { fold } = latest(part.bucket);
      return { ...part, bucket: bucketOf(fold === undefined ? fold : (fold + turn) % folds) };
    }),
  }));
  return { ...b, sums };
}

/** The rows in each fold. */
function countsOf(
  { sums }: TableStatistics,
  folds: number,
): { byVertex: Map<string, number[]>; total: number[] } {
  const byVertex = new Map<string, number[]>();
  const total = new Array<number>(folds).fill(0);
  for (const { vertex, buckets = [] } of sums) {
    const counts = byVertex.get(vertex) ?? total.map(() => 0);
    byVertex.set(vertex, counts);
    for (const { bucket, count } of buckets) {
      const { fold } = latest(bucket);
      if (fold === undefined) continue;
      counts[fold] += count;
      total[fold] += count;
    }
  }
  return { byVertex, total };
}
