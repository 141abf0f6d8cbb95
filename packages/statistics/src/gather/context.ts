import type { Warning } from "@slowvary/problem";
import type { Styles } from "@slowvary/table";
import type { CellSpelling } from "../encode/encoder.js";
import { Terms } from "./terms.js";

/** What all the columns of one pass share. */
export interface Context extends CellSpelling {
  readonly styles: Styles;
  readonly terms: Terms;
  /** Into how many folds the rows are dealt for tuning, if they are. */
  readonly folds?: number;
  readonly warnings: Warning[];
}
