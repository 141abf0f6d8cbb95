import type { Warning } from "@slowvary/problem";
import type { GeoJson } from "@slowvary/table";

/** A graph as its source gives it, by label. */
export interface Links {
  /** For messages. */
  readonly source: string;
  /** The file's name, if it came from one. */
  readonly file?: string;
  /** Every vertex named, in the source's order. May repeat. */
  readonly labels: string[];
  readonly pairs: [string, string][];
  /** An edge list's header, which is an edge if the file turns out to have none. */
  readonly header?: readonly string[];
  /** The polygons, if they gave the graph. */
  readonly map?: GeoJson;
  readonly warnings: Warning[];
}
