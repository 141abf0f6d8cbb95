import { labelOfDateTime, ONLY_VERTEX, type Grouping } from "@slowvary/graphs";
import { WEEKDAYS } from "@slowvary/table";
import type { Value } from "../engine.js";
import { cellOf } from "../source.js";
import { double, piecewise } from "../text.js";
import type { Cells } from "./cells.js";
import { dateReaderOf, partOf, secondsOf } from "./dates.js";
import { labelsOf } from "./labels.js";
import { numberOf } from "./numbers.js";

/** How the engine groups rows into vertices. */
export interface VertexKey {
  /** As SQL: a text, or a whole number. Several keys may have one label. */
  readonly key: string;
  readonly isText: boolean;
  /** Null if the rows have no vertex. A bin's is its index, until its range is known. */
  labelOf(key: Value): string | null;
  /** For bins: the number that is cut into them. */
  readonly binned?: string;
}

export function vertexKeyOf(cells: Cells, by: Grouping | null): VertexKey {
  const numbered = (key: string, names?: readonly string[]): VertexKey => ({
    key,
    isText: false,
    labelOf: (value) => (value === null ? null : (names?.[value as number] ?? String(value))),
  });
  if (!by) return numbered(double(0), [ONLY_VERTEX]);
  const { column, part, cuts } = by;
  if (cuts) {
    const binned = numberOf(cells, column);
    const bin = piecewise(binned, cuts, double);
    return { ...numbered(`CASE WHEN ${binned} IS NOT NULL THEN ${bin} END`), binned };
  }
  if (part && part !== "moment") {
    const key = partOf(cells.source.dialect, secondsOf(cells, column, true), part);
    return numbered(key, part === "weekday" ? WEEKDAYS : undefined);
  }
  const labelOf = part ? momentsOf(cells, column) : labelsOf(cells, column);
  return { key: cells.text(column), isText: true, labelOf };
}

function momentsOf(cells: Cells, name: string): VertexKey["labelOf"] {
  const reader = dateReaderOf(cells, name);
  return (text) =>
    cells.reading(name, () => {
      const cell = cellOf(cells.source.column(name), text);
      const dateTime = reader.read(cell);
      return dateTime ? labelOfDateTime(dateTime, "moment", cell) : null;
    });
}
