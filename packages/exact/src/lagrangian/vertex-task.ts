import type { Sliced } from "@slowvary/linalg";
import { findGuards } from "../subset/guards.js";
import { SubsetSearch, type SubsetOptions, type SubsetResult } from "../subset/search.js";
import type { SubsetProblem } from "../subset/subset-problem.js";

export interface VertexTask extends SubsetProblem, SubsetOptions {
  /** Multiplications, roughly. Whatever the limit, the result's bounds are valid. */
  readonly work: number;
  /** The indices whose prices move. */
  readonly watched: readonly number[];
}

export interface VertexResult extends SubsetResult {
  readonly guards: number[][];
}

/** Guards are sought around this many of the best sets, which carry most of the soft weight. */
const GUARDED_SETS = 4;

/** One slice of the search at one vertex, on whichever thread. */
export function* searchVertex(task: VertexTask): Sliced<VertexResult> {
  const search = new SubsetSearch(task, task);
  yield* search.advance(task.work);
  const result = search.suspend();
  const seeds = result.subsets.slice(0, GUARDED_SETS).map(({ indices }) => indices);
  return { ...result, guards: findGuards(task, seeds, task.watched) };
}
