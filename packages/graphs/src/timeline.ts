import { dateOfLabel, dateOfPeriod, daysOf, periodsOf, placeOfPeriod } from "@slowvary/table";
import type { Periods } from "@slowvary/table";
import type { Grouping } from "./grouping.js";

type Placer = (label: string) => number | undefined;

const DAY_MS = 86_400_000;

/**
 * If all the labels are numbers, dates or periods: the function from any label of that kind to its
 * place on an even axis. Successive periods are 1 apart. Dates count days, or months if they all
 * begin a month or all end one.
 */
export function timeline(
  labels: readonly string[],
): ((label: string) => number | undefined) | undefined {
  if (labels.length === 0) return undefined;
  const isNumeric = labels.every((label) => numberOf(label) !== undefined);
  const periods = periodsOf(labels);
  // Among years that are plain numbers, 2021.5 has a place too.
  if (periods?.unit === "year" && isNumeric)
    return (label) => numberOf(label) ?? periodPlacer(periods)(label);
  return datePlacer(labels, periods) ?? (isNumeric ? numberOf : undefined);
}

function numberOf(label: string): number | undefined {
  return /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(label) && Number.isFinite(+label)
    ? +label
    : undefined;
}

/** A date is in the calendar period that holds it. */
function periodPlacer({ unit, read }: Periods): Placer {
  const months = { year: 12, half: 6, quarter: 3, month: 1, season: NaN, week: NaN }[unit];
  return (label) => {
    const period = read(label);
    if (period) return placeOfPeriod(period);
    const day = dateOfLabel(label)?.day;
    if (day === undefined || unit === "season") return undefined;
    return unit === "week" ? Math.round(day / 7) : Math.floor(monthsOf(day) / months);
  };
}

/** Months since the year 0, with the fraction of the last. */
function monthsOf(days: number): number {
  const date = new Date(days * DAY_MS);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  const [start, end] = [Date.UTC(year, month), Date.UTC(year, month + 1)];
  return 12 * year + month + (days * DAY_MS - start) / (end - start);
}

function datePlacer(labels: readonly string[], periods: Periods | undefined): Placer | undefined {
  if (periods) return periodPlacer(periods);
  if (!labels.every(dateOfLabel)) return undefined;
  const dates = labels.map((label) => dateOfLabel(label)!);
  const hasDay = dates[0].day !== undefined;
  if (dates.some(({ day }) => (day !== undefined) !== hasDay)) return undefined;
  const shift = [0, 1].find(
    (shift) => hasDay && dates.every((date) => Number.isInteger(monthsOf(daysOf(date) + shift))),
  );
  return (label) => {
    const date = dateOfLabel(label);
    const period = shift === undefined ? undefined : periodsOf([label])?.read(label);
    if (period && period.unit !== "week" && period.unit !== "season") {
      // The period's first month, or its last where the dates end their months.
      const { day } = dateOfPeriod({ ...period, part: period.part + shift! });
      return monthsOf(day!) - shift!;
    }
    if (!date || (date.day !== undefined) !== hasDay) return undefined;
    return shift === undefined ? daysOf(date) : monthsOf(daysOf(date) + shift) - shift;
  };
}

/** Names of a column that counts periods, and the count up to which it may be a part of a year. */
const COUNTERS: [RegExp, number][] = [
  [/^((fiscal|model|calendar|survey) ?)?(year|yr|fy|jahr|année|año)$|^(time )?period$|^wave$/, 0],
  [/^(quarter|qtr)$/, 4],
  [/^month$/, 12],
  [/^week$/, 53],
  [/^day$/, 366],
];
const NOT_TIME = /(^| )(id|code|no|nr|number|zip|postcode|store|shop|room|station|fips|tract)$/;

/** Whether vertices are stretches of time that follow one another: not ages, hours, bins or months of any year. */
export function arePeriods(labels: readonly string[], by: Grouping | null): boolean {
  if (!by || by.bins || labels.length === 0) return false;
  if (by.part === "year") return true;
  if (by.part && by.part !== "moment") return false;
  const name = by.column
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[_.\s-]+/g, " ")
    .toLowerCase();
  const numbers = labels.map(numberOf);
  const isNumeric = !numbers.includes(undefined);
  if (isNumeric && NOT_TIME.test(name) && !/year|month|week|quarter|period|date/.test(name))
    return false;
  const unit = periodsOf(labels)?.unit;
  if (unit === "year" && isNumeric) return /year|yr|date/.test(name) || areClose(numbers);
  if (unit || labels.every((label) => dateOfLabel(label)?.day !== undefined)) return true;
  const cycle = COUNTERS.find(([pattern]) => pattern.test(name))?.[1];
  return cycle !== undefined && numbers.every(Number.isInteger) && numbers.some((n) => n! > cycle);
}

/** If the vertices are calendar periods: for a label in any spelling, the first vertex of its period. */
export function periodMatcher(
  labels: readonly string[],
  by: Grouping | null,
): ((label: string) => number | undefined) | undefined {
  const periods = arePeriods(labels, by) ? periodsOf(labels) : undefined;
  if (!periods) return undefined;
  const placeOf = periodPlacer(periods);
  const vertices = new Map(labels.map((label, t) => [placeOf(label), t] as const).reverse());
  return (label) => vertices.get(placeOf(label));
}

/** Years come at most a census apart, unlike engine sizes of 1800, 1900 and 2000. */
function areClose(years: readonly (number | undefined)[]): boolean {
  const sorted = years.map(Number).sort((a, b) => a - b);
  return sorted.at(-1)! <= 2100 && sorted.at(-1)! - sorted[0] <= 10 * (sorted.length - 1);
}
