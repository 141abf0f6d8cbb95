import { quote } from "@slowvary/problem";
import type { TableHead } from "../table.js";
import { cutAround, isUsualSpan, spanOf, USUAL_FIRST_YEAR, yearFrom } from "./centuries.js";
import { DAY_MS, parseDateTime, type Readings } from "./dates.js";
import type { StyledColumn } from "./styles.js";

const dayIn = (readings: Readings | undefined): number | undefined =>
  (readings?.dmy ?? readings?.mdy)?.day;

/**
 * Gives the years of two digits in one column of one table their century. The first rows place the
 * column, and its span then grows with the rows, so that a long series in order stays together.
 */
export class YearReader {
  /** Whether the span is a model's, which stays as it is. */
  private readonly isFixed: boolean;
  /** The year that the cell in hand was given, if it had two digits. */
  private given: number | undefined;
  private sampled: readonly number[] | undefined;

  constructor(
    private readonly table: TableHead,
    private readonly column: number,
    private readonly styled: StyledColumn,
  ) {
    this.isFixed = styled.isFitted && styled.style.years !== undefined;
  }

  parse(cell: string, dottedTimes: boolean): Readings | undefined {
    this.given = undefined;
    const readings = parseDateTime(cell, dottedTimes, this.complete);
    if (this.given !== undefined && dayIn(readings) !== undefined) this.note(this.given, cell);
    return readings;
  }

  /** The year of a period like Nov-21, which its neighbours in this table put in `year`. */
  ofPeriod(year: number, label: string): number {
    if (/\d{4}/.test(label)) return year;
    const { years } = this.styled.style;
    const settled = years ? yearFrom(cutAround(years), year % 100) : year;
    const isNear = !this.isFixed && (!years || (year > years[1] - 100 && year < years[0] + 100));
    this.note(isNear ? year : settled, label);
    return isNear ? year : settled;
  }

  private readonly complete = (digits: number): number => {
    const span = this.styled.style.years ?? (this.sampled ??= this.sampleSpan(digits));
    return (this.given = yearFrom(cutAround(span), digits));
  };

  private note(year: number, cell: string): void {
    if (this.isFixed) return;
    const { style } = this.styled;
    const [first, last] = style.years ?? this.sampled ?? [year, year];
    style.years = [Math.min(first, year), Math.max(last, year)];
    if (isUsualSpan([year, year])) return;
    this.styled.announce(
      this.table,
      "years",
      `${quote(style.name)} has years of two digits, and ${quote(cell)} was taken to be in ${year}.`,
      { cell, advice: "For another century, write the years in full." },
    );
  }

  private sampleSpan(met: number): number[] {
    const [short, full] = [new Set<number>(), new Set<number>()];
    for (const cell of new Set(this.table.sample.map((row) => row[this.column]))) {
      if (typeof cell !== "string") continue;
      let digits: number | undefined;
      const day = dayIn(
        parseDateTime(cell, false, (own) => yearFrom(USUAL_FIRST_YEAR, (digits = own))),
      );
      if (day === undefined) continue;
      if (digits === undefined) full.add(new Date(day * DAY_MS).getUTCFullYear());
      else short.add(digits);
    }
    return spanOf(short.size > 0 ? [...short] : [met], [...full]);
  }
}
