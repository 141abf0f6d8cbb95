import type { CalendarPart } from "../calendar.js";

/** A column, or a part of its dates, while a table is read. */
export interface Source {
  readonly name: string;
  readonly part?: CalendarPart;
  /** Whether its values are the codes of levels. Undefined while all its cells have been empty. */
  isText(): boolean | undefined;
  /** In the batch that was last read. NaN is an empty cell. */
  valueAt(r: number): number;
}
