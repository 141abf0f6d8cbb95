import { createWarning, quote } from "@slowvary/problem";
import { DAY, type CalendarPart } from "@slowvary/statistics";
import { CellError, DateReader, type DatePart, type DateTime } from "@slowvary/table";
import type { Dialect } from "../dialects.js";
import { asDouble, double, modulo } from "../text.js";
import type { Cells } from "./cells.js";
import { numberOf } from "./numbers.js";

/** A time at the end of a text: hours, minutes, seconds, and a or p. A zone is passed over, as in files. */
const CLOCK =
  "(?:^|,? +|T)([0-2]?[0-9]):([0-5][0-9])(?::([0-5][0-9])(?:[.,][0-9]+)?)? ?(?:([AaPp])[Mm])? ?(?:Z|UTC|GMT|[-+][0-9]{2}:?[0-9]*)?$";

/** From a number to seconds: those of Unix, its milliseconds, and a spreadsheet's days. */
const SCALES = [
  { factor: 1, offset: 0.002 },
  { factor: 0.001, offset: 0.002 },
  { factor: DAY, offset: 0.5 - 25_569 * DAY },
];

const secondsIn = (dateTime: DateTime | undefined): number =>
  dateTime ? DAY * (dateTime.day ?? 0) + (dateTime.seconds ?? 0) : NaN;

export function dateReaderOf({ head, context }: Cells, name: string): DateReader {
  const reader = new DateReader(context.missing, context.dateOrder, context.styles);
  reader.learnFrom(head, head.columns.indexOf(name));
  return reader;
}

/**
 * The name of a column of dates, as whole seconds since 1970. Unless `strict`, nobody asked for
 * the column, and a text that is no date counts as missing.
 */
export function secondsOf(cells: Cells, name: string, strict: boolean): string {
  const { holds, value } = cells.source.column(name);
  if (holds === "moment") return cells.add(`floor(${value} + 2e-3)`);
  const reader = dateReaderOf(cells, name);
  const scale = holds === "number" && scaleOf(cells, name, reader);
  if (!scale) return cells.add(ofText(cells, name, reader, strict));
  return `floor(${numberOf(cells, name)} * ${double(scale.factor)} + ${double(scale.offset)})`;
}

function scaleOf(
  { head }: Cells,
  name: string,
  reader: DateReader,
): (typeof SCALES)[number] | undefined {
  const c = head.columns.indexOf(name);
  const pairs = head.sample
    .map((row) => [Number(row[c]), leniently(() => secondsIn(reader.read(row[c])))])
    .filter(([, seconds]) => !Number.isNaN(seconds));
  return SCALES.find(({ factor, offset }) =>
    pairs.every(([number, seconds]) => Math.abs(number * factor + offset - seconds) <= 1),
  );
}

function leniently(read: () => number, onFault?: (error: CellError) => void): number {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CellError)) throw error;
    onFault?.(error);
    return NaN;
  }
}

/** The days are few, so we read them. The engine adds the time of day. */
function ofText(cells: Cells, name: string, reader: DateReader, strict: boolean): string {
  const text = `trim(${cells.source.column(name).text})`;
  const day = `regexp_replace(${text}, '${CLOCK}', '')`;
  const midnight = cells.lookUp(name, `CASE WHEN ${text} <> '' THEN ${day} END`, (days) => {
    // Any of them may show whether the day or the month is first.
    for (const own of days) leniently(() => secondsIn(reader.readings(own)?.dmy));
    const faults: CellError[] = [];
    const values = days.map((own) =>
      own === ""
        ? 0
        : leniently(
            () => secondsIn(reader.read(own)),
            (error) => faults.push(error),
          ),
    );
    if (strict && faults.length > 0) throw faults[0];
    if (faults.length > 0) cells.context.warnings.push(skippedDates(name, faults[0]));
    return values;
  });
  const part = (k: number): string => `regexp_extract(${text}, '${CLOCK}', ${k})`;
  const [hours, minutes, seconds] = [1, 2, 3].map(
    (k) => `coalesce(TRY_CAST(${part(k)} AS DOUBLE), 0e0)`,
  );
  const hour = `CASE lower(${part(4)}) WHEN 'a' THEN ${hours} % 12 WHEN 'p' THEN ${hours} % 12 + 12 ELSE ${hours} END`;
  const clock = `CASE WHEN strpos(${text}, ':') > 0 THEN 3600 * ${hour} + 60 * ${minutes} + ${seconds} ELSE 0e0 END`;
  return `(${midnight} + ${clock})`;
}

function skippedDates(column: string, { concern }: CellError): ReturnType<typeof createWarning> {
  return createWarning(
    `Cells of ${quote(column)} such as ${quote(concern.cell)} could not be read as dates, and count as missing.`,
    { code: "guessed", column, cell: concern.cell },
  );
}

/** As SQL: an hour from 0, a weekday from 0 for Monday, an ISO week, a month from 1, or a year. */
export function partOf(dialect: Dialect, seconds: string, part: DatePart): string {
  const day = `floor(${seconds} / ${double(DAY)})`;
  if (part === "hour") return modulo(`floor(${seconds} / 36e2)`, 24);
  if (part === "weekday") return modulo(`${day} + 3`, 7);
  return asDouble(`${part}(${dialect.dateOf(day)})`);
}

/** As SQL, what `calendarValue` is for a file. */
export function calendarOf(dialect: Dialect, seconds: string, part: CalendarPart): string {
  if (part === "trend") return `(${seconds} / ${double(DAY)})`;
  if (part === "weekend") return `floor(${partOf(dialect, seconds, "weekday")} / 5e0)`;
  return part === "month"
    ? `(${partOf(dialect, seconds, part)} - 1)`
    : partOf(dialect, seconds, part);
}
