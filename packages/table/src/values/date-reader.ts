import { quote } from "@slowvary/problem";
import { CellError, type TableHead } from "../table.js";
import { dateTimeOfDate, dateTimeOfNumber, DOTTED, parseDateTime } from "./dates.js";
import type { DateOrder, DateTime, Readings } from "./dates.js";
import { labelOf, sampledLabels } from "./labels.js";
import { Missing } from "./missing.js";
import { parseNumber } from "./numbers.js";
import { dateOfPeriod, periodsOf, type Periods } from "./periods.js";
import type { Styles } from "./styles.js";
import { YearReader } from "./year-reader.js";

const ORDER_NAMES = { dmy: "day", mdy: "month" };

export function ambiguousDate(cell: string): CellError {
  return new CellError(
    `${quote(cell)} could have the day or the month first, and no other date shows which.`,
    {
      code: "unclear-spelling",
      option: "dateOrder",
      cell,
      advice: "Add --date-order dmy or --date-order mdy.",
    },
  );
}

function orderShownBy({ dmy, mdy }: Readings): DateOrder | undefined {
  return dmy && mdy ? undefined : dmy ? "dmy" : "mdy";
}

/** Reads one column as dates and times, learning from them whether the day or month is first. */
export class DateReader {
  /** How dates held as numbers were understood, if there were any. */
  convention: string | undefined;
  /** Whether a text like 10.11.12 is a time, as others in its column can only be. */
  dottedTimes = false;
  /** Present if the column holds periods, such as 2021Q3 or 202111, and not days. */
  private periods: Periods | undefined;
  /** Whether the first cells are all dates as they stand, as 2021-11 is. */
  private areWritten = true;
  private years: YearReader | undefined;
  private lastCell: unknown;
  private lastReadings: Readings | undefined;

  constructor(
    private readonly missing: Missing,
    public order?: DateOrder,
    private readonly styles?: Styles,
  ) {}

  /** The order is the user's, or else what the first rows show, or else `usual`. */
  learnFrom(table: TableHead, column: number, usual?: DateOrder): void {
    const { sample } = table;
    this.years = this.styles && new YearReader(table, column, this.styles.at(table, column));
    this.dottedTimes ||= sample.some(
      ({ [column]: cell }) =>
        typeof cell === "string" &&
        DOTTED.test(cell) &&
        parseDateTime(cell)?.dmy?.seconds !== undefined,
    );
    for (let r = 0; r < sample.length && !this.order; r++) {
      const cell = sample[r][column];
      const readings = typeof cell === "string" ? parseDateTime(cell) : undefined;
      if (readings) this.order = orderShownBy(readings);
    }
    this.order ??= usual;
    const labels = sampledLabels([{ sample }], () => column, this.missing);
    this.areWritten = labels.every((label) => parseDateTime(label));
    // Unless its neighbours show it to be a quarter, 20213 is a spreadsheet's date.
    const areSerial = labels.every((label) => !/^0\d/.test(label) && dateTimeOfNumber(+label));
    this.periods = periodsOf(labels, !areSerial);
  }

  /** The cell in both orders, which differ only while the order is unknown. Undefined if missing. */
  readings(cell: unknown): Required<Readings> | undefined {
    // Sorted files repeat each date many times.
    if (cell !== this.lastCell) {
      this.lastReadings = this.parse(cell);
      this.lastCell = cell;
    }
    const readings = this.lastReadings;
    if (!readings) return undefined;
    this.order ??= orderShownBy(readings);
    if (!this.order) return readings as Required<Readings>;
    const dateTime = readings[this.order];
    if (dateTime) return { dmy: dateTime, mdy: dateTime };
    throw new CellError(
      `${quote(cell)} is not a date with the ${ORDER_NAMES[this.order]} first, ` +
        "which is the order of this column. Correct it, or set --date-order.",
      { code: "unclear-spelling", option: "dateOrder", cell: String(cell) },
    );
  }

  /** The one meaning of a cell, for callers that cannot wait for the order to show. */
  read(cell: unknown): DateTime | undefined {
    const readings = this.readings(cell);
    if (readings?.dmy === readings?.mdy) return readings?.dmy;
    throw ambiguousDate(String(cell));
  }

  private parse(cell: unknown): Readings | undefined {
    if (this.missing.inNumbers(cell)) return undefined;
    const written = typeof cell === "string" ? this.parseText(cell) : undefined;
    if (written && (this.areWritten || !this.periods)) return written;
    const period = this.periods?.read(labelOf(cell));
    const year = period && this.years?.ofPeriod(period.year, labelOf(cell));
    const start = period && dateOfPeriod({ ...period, year: year ?? period.year });
    if (start) return { dmy: start, mdy: start };
    if (written) return written;
    const dateTime = cell instanceof Date ? dateTimeOfDate(cell) : this.parseNumeric(cell);
    if (dateTime) return { dmy: dateTime, mdy: dateTime };
    throw new CellError(
      `${quote(cell)} is not a date or a time. Write it like 2024-01-31 or 2024-01-31 18:00,`,
      {
        code: "not-a-date",
        option: "missing",
        cell: String(cell),
        advice: `or add --missing ${quote(cell)} if it means "no value".`,
      },
    );
  }

  private parseText(cell: string): Readings | undefined {
    const { years, dottedTimes } = this;
    return years ? years.parse(cell, dottedTimes) : parseDateTime(cell, dottedTimes);
  }

  private parseNumeric(cell: unknown): DateTime | undefined {
    const text = String(cell);
    const found = dateTimeOfNumber(parseNumber(text, text.includes(",") ? "comma" : "point"));
    this.convention ??= found?.convention;
    return found?.dateTime;
  }
}
