import type { Warning } from "@slowvary/problem";
import type { Ruled } from "../rules.js";
import type { Table, TableHead } from "../table.js";

export interface OpenOptions extends Ruled {
  readonly encoding?: string;
  /** Without `encoding`: that of a text which is not UTF-8 or UTF-16. */
  readonly fallbackEncoding?: string;
  readonly sheet?: string;
  /** Names that the header should have, which help to find it. */
  readonly wanted?: readonly string[];
  /** The columns in use, told from the first rows. A format may leave the others' cells undefined. */
  readonly used?: (head: TableHead) => readonly string[];
}

/** What a file holds. */
export type Content = { readonly name: string } & (
  | { readonly kind: "table"; readonly table: Table }
  | { readonly kind: "json"; readonly json: unknown; readonly warnings?: Warning[] }
  | {
      readonly kind: "text";
      /** The beginning, which `chunks` repeats. */
      readonly head: string;
      readonly chunks: AsyncIterable<string>;
      readonly warnings: Warning[];
    }
);
