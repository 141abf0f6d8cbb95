import type { Warning } from "./concern.js";
import type { Graph } from "./graph.js";
import type { Moments } from "./moments.js";

/** The user's data, summed and named, before any scaling. */
export interface Dataset {
  readonly target: string;
  readonly features: readonly string[];
  /** Each vertex's label. */
  readonly labels: readonly string[];
  readonly graph: Graph;
  /** How the graph was given: a kind such as "cycle", or "edges". */
  readonly graphKind: string;
  readonly moments: readonly Moments[];
  /** How many rows each vertex has, whatever their weights. */
  readonly counts: readonly number[];
  /** The features that every vertex must use, ascending. */
  readonly included: readonly number[];
  readonly droppedRows: number;
  readonly warnings: readonly Warning[];
}
