import { FAR_FUTURE } from "./centuries.js";
import { DAY_MS, type DateTime } from "./dates.js";
import { IN_A_YEAR, spellingsOf, type PeriodUnit, type Spelled } from "./period-spellings.js";

export interface Period {
  readonly unit: PeriodUnit;
  /** In full. */
  readonly year: number;
  /** Which of its year, from 1. */
  readonly part: number;
}

/** How one column's labels are read as periods. */
export interface Periods {
  readonly unit: PeriodUnit;
  /** Any label of this unit, in any spelling. */
  read(label: string): Period | undefined;
}

/** The day of an ISO week's Thursday, which decides its year. Week 1 has the 4th of January. */
function thursdayOf(year: number, week: number): number {
  const fourth = Date.UTC(year, 0, 4) / DAY_MS;
  // 1970 began on a Thursday.
  return 7 * (Math.round(fourth / 7) + week - 1);
}

/** Successive periods are 1 apart. */
export function placeOfPeriod({ unit, year, part }: Period): number {
  if (unit !== "week") return IN_A_YEAR[unit] * year + part - 1;
  const week = thursdayOf(year, part) / 7;
  // Other calendars give the odd days at New Year a week 0 or 53 where ISO has none.
  if (part === 0) return week + 2 / 3;
  return week === thursdayOf(year + 1, 1) / 7 ? week - 2 / 3 : week;
}

/** A day that stands for a period: its first, or a week's Thursday. */
export function dateOfPeriod({ unit, year, part }: Period): DateTime {
  const first = (month: number): number => Date.UTC(year, month) / DAY_MS;
  const day =
    unit === "week"
      ? Math.max(first(0), Math.min(first(12) - 1, thursdayOf(year, part)))
      : first(((part - 1) * 12) / IN_A_YEAR[unit]);
  return { day, period: unit };
}

function gapsOf(places: readonly number[]): number[] {
  const sorted = [...new Set(places)].sort((a, b) => a - b);
  return sorted.slice(1).map((place, k) => place - sorted[k]);
}

const widest = (gaps: readonly number[]): number => gaps.reduce((a, b) => Math.max(a, b), 0);

/** The middle of a column's years. The centuries are cut at the widest gap between short ones. */
function middleYear(spelled: readonly Spelled[]): number {
  const years = [...new Set(spelled.map(({ year }) => year))].sort((a, b) => a - b);
  const full = years.filter((year) => year > 100);
  if (full.length > 0) return (full[0] + full.at(-1)!) / 2;
  const gaps = years.map((year, k) => (years[k + 1] ?? years[0] + 100) - year);
  const gap = widest(gaps);
  const last = 2000 + years[gaps.lastIndexOf(gap)];
  return (last < FAR_FUTURE ? last : last - 100) - (100 - gap) / 2;
}

/** The widest gap if labels like Nov-21 are days with no year; infinite if they cannot be. */
function gapAsDays(labels: readonly string[], spelled: readonly Spelled[]): number {
  const possible = spelled.every(({ unit, year }, k) => {
    return unit === "month" && year >= 1 && year <= 31 && !/['’]/.test(labels[k]);
  });
  if (!possible || new Set(spelled.map(({ year }) => year)).size < 3) return Infinity;
  const days = spelled.map(({ year, part }) => Date.UTC(2001, part - 1, year) / DAY_MS);
  // They may run over New Year, so the widest gap around the year is not among them.
  const gaps = gapsOf([...days, days.reduce((a, b) => Math.min(a, b)) + 365]);
  return gaps.sort((a, b) => a - b).at(-2) ?? Infinity;
}

/** One way to read all the labels, with its widest gap as a share of a year. */
function attempt(
  labels: readonly string[],
  meanings: readonly Spelled[][],
  { unit, lateWinter, expected }: { unit: PeriodUnit; lateWinter: boolean; expected: boolean },
): { periods: Periods; gap: number } | undefined {
  const ofUnit = (own: readonly Spelled[]): Spelled | undefined => own.find((s) => s.unit === unit);
  if (!meanings.every(ofUnit)) return undefined;
  const spelled = meanings.map((own) => ofUnit(own)!);
  const middle = middleYear(spelled);
  const settle = ({ year, part, winter }: Spelled): Period => {
    const full = year > 100 ? year : year + 100 * Math.round((middle - year) / 100);
    return { unit, year: full, part: winter && lateWinter ? 5 : part };
  };
  const periods = spelled.map(settle);
  const gaps = gapsOf(periods.map(placeOfPeriod));
  if (!expected && spelled.some(({ doubtful }) => doubtful)) {
    const steps = gaps.filter((gap) => gap === 1).length;
    const years = new Set(periods.map(({ year }) => year)).size;
    if (years < 2 || steps < Math.max(3, 0.9 * gaps.length)) return undefined;
  }
  if (gapAsDays(labels, spelled) < widest(gaps)) return undefined;
  const read = (label: string): Period | undefined => {
    const own = ofUnit(spellingsOf(label));
    return own && settle(own);
  };
  return { periods: { unit, read }, gap: widest(gaps) };
}

/**
 * How to read labels that are all periods of one length. Where they could be read in several ways,
 * as 2011-12 or 2021/3 can, the way that leaves the smallest gap between them wins. Doubtful
 * spellings must run on over a New Year, unless periods are `expected`.
 */
export function periodsOf(labels: readonly string[], expected = false): Periods | undefined {
  const meanings: Spelled[][] = [];
  for (const label of labels) {
    meanings.push(spellingsOf(label));
    if (meanings.at(-1)!.length === 0) return undefined;
  }
  const units = (meanings[0] ?? []).map(({ unit }) => unit);
  // Alone, 2011-12 is a month.
  if (labels.length === 1) units.sort((a, b) => +(b === "month") - +(a === "month"));
  const ways = units.flatMap((unit) =>
    (unit === "season" ? [false, true] : [false]).map((lateWinter) => ({
      unit,
      lateWinter,
      expected,
    })),
  );
  return ways
    .flatMap((way) => attempt(labels, meanings, way) ?? [])
    .sort((a, b) => a.gap - b.gap)[0]?.periods;
}
