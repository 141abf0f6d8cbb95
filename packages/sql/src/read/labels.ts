import { LabelReader } from "@slowvary/table";
import type { Value } from "../engine.js";
import { cellOf } from "../source.js";
import type { Cells } from "./cells.js";

/** A function from a column's `text` to its label, by the rules of files. Null is a missing one. */
export function labelsOf(cells: Cells, name: string): (text: Value) => string | null {
  const { head, context, source } = cells;
  const reader = new LabelReader(head, head.columns.indexOf(name), context);
  const column = source.column(name);
  return (text) => cells.reading(name, () => reader.read(cellOf(column, text)));
}
