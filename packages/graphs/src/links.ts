import { createWarning, InputError, printable } from "@slowvary/problem";
import type { Warning, WarningCode } from "@slowvary/problem";
import type { Region } from "./regions.js";

/** A graph as its source gives it, by label. */
export interface Links {
  /** For messages. */
  readonly source: string;
  /** The file's name, if it came from one. */
  readonly file?: string;
  /** Every vertex named, in the source's order. May repeat. */
  readonly labels: string[];
  readonly pairs: [string, string][];
  /** Whether the format may number the table's vertices and not name them, or can do nothing else. */
  readonly byPosition?: "maybe" | "always";
  /** The polygons, if they gave the graph. */
  readonly regions?: readonly Region[];
  readonly warnings: Warning[];
}

/** Links with nothing in them yet. `unnamed` is what messages call a source that is no file. */
export function emptyLinks(file: string | undefined, unnamed = "the graph"): Links {
  const source = file === undefined ? unnamed : printable(file);
  return { source, file, labels: [], pairs: [], warnings: [] };
}

export function badGraph({ file }: Pick<Links, "file">, text: string, advice?: string): InputError {
  return new InputError(text, { code: "bad-graph", option: "graph", file, advice });
}

export function warn({ file, warnings }: Links, text: string, code: WarningCode = "guessed"): void {
  warnings.push(createWarning(text, { code, option: "graph", file }));
}
