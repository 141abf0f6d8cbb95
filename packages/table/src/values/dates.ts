import { USUAL_FIRST_YEAR, yearFrom } from "./centuries.js";

export const DATE_ORDERS = ["dmy", "mdy"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A date, a time of day or both, as written: no time zone ever applies. */
export interface DateTime {
  /** Days since 1970-01-01. */
  readonly day?: number;
  /** Since midnight. */
  readonly seconds?: number;
  /** Present if the day only stands for a longer period, such as a "quarter". */
  readonly period?: string;
}

/** What a text means in each order. One is absent where the text rules that order out. */
export type Readings = Partial<Record<DateOrder, DateTime>>;

export const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
export const DAY_MS = 86_400_000;
/** The day that spreadsheets count from, and on which they put a bare time. */
const SPREADSHEET_EPOCH = -25_569;

const ZONE = String.raw`(?: ?(?:z|utc|gmt|[a-z]{1,3}[sde]t)?(?:[-+]\d\d(?::?\d\d)?)?)(?: \(.*\))?`;
const TIME = new RegExp(
  String.raw`(?:^|,? (?:at )?|(?<=\d)t)(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?)?${ZONE}$`,
);

function dayOf(year: number, month: number, day: number): number | undefined {
  if (!(year >= 1000 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time / DAY_MS : undefined;
}

/** Gives a year of two digits its century. */
type FullYear = (digits: number) => number;
const usualYear: FullYear = (digits) => yearFrom(USUAL_FIRST_YEAR, digits);

function monthOf(word: string): number {
  return 1 + MONTHS.findIndex((month) => month.startsWith(word));
}

/** The day in the orders dmy and mdy. */
function parseDay(text: string, fullYear: FullYear): (number | undefined)[] {
  const yearOf = (digits: string): number => (digits.length === 4 ? +digits : fullYear(+digits));
  const either = (day: number | undefined): (number | undefined)[] => [day, day];
  let m =
    /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})(年)(\d\d?)月(\d\d?)日$/.exec(text);
  if (m) return either(dayOf(+m[1], +m[3], +m[4]));
  if ((m = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text))) {
    const year = yearOf(m[4]);
    // Nobody writes the month first with dots.
    return m[2] === "."
      ? either(dayOf(year, +m[3], +m[1]))
      : [dayOf(year, +m[3], +m[1]), dayOf(year, +m[1], +m[3])];
  }
  if ((m = /^((?:19|20)\d\d)[-/](\d\d)$/.exec(text))) return either(dayOf(+m[1], +m[2], 1));
  const words = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "");
  if ((m = /^(\d\d?)\.?[- /]?([a-z]{3,9})[.,]?[- /]?(\d{4}|\d\d)$/.exec(words))) {
    return either(dayOf(yearOf(m[3]), monthOf(m[2]), +m[1]));
  }
  if ((m = /^([a-z]{3,9})\.?[- ](?:(\d\d?),?[- ])?(\d{4})$/.exec(words))) {
    return either(dayOf(+m[3], monthOf(m[1]), +(m[2] ?? 1)));
  }
  return [];
}

let last = { text: "", fullYear: usualYear, days: [] as readonly (number | undefined)[] };

/** As `parseDay`. Rows that follow one another in time mostly share their day. */
function recallDay(text: string, fullYear: FullYear): readonly (number | undefined)[] {
  if (text !== last.text || fullYear !== last.fullYear) {
    last = { text, fullYear, days: parseDay(text, fullYear) };
  }
  return last.days;
}

function readingsOf(days: readonly (number | undefined)[], seconds?: number): Readings | undefined {
  const dmy = days[0];
  const mdy = days[1];
  if (dmy === undefined && mdy === undefined) return undefined;
  const first = dmy === undefined ? undefined : { day: dmy, seconds };
  if (dmy === mdy) return { dmy: first, mdy: first };
  return { dmy: first, mdy: mdy === undefined ? undefined : { day: mdy, seconds } };
}

function secondsOf(time: RegExpExecArray): number | undefined {
  const { 1: hour, 2: minute = "0", 3: second = "0", 4: half } = time;
  const hours = half ? (+hour % 12) + (half === "p" ? 12 : 0) : +hour;
  const seconds = 3600 * hours + 60 * +minute + Math.min(59, +second);
  const valid = +minute < 60 && +second <= 60 && seconds <= 86_400 && !(half && +hour > 12);
  return valid ? seconds : undefined;
}

const ISO = /^\d{4}-\d\d-\d\d(?:[ T](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?$/;
const ZERO = 48;

/** The fast path, for a date as programs write it: 2024-01-31, with or without 18:00 or 18:00:00. */
function parseIso(text: string): Readings | undefined {
  if (!ISO.test(text)) return undefined;
  const pair = (at: number): number =>
    at < text.length ? 10 * (text.charCodeAt(at) - ZERO) + text.charCodeAt(at + 1) - ZERO : 0;
  const day = dayOf(100 * pair(0) + pair(2), pair(5), pair(8));
  if (day === undefined) return undefined;
  const seconds = text.length > 10 ? 3600 * pair(11) + 60 * pair(14) + pair(17) : undefined;
  const dateTime = { day, seconds };
  return { dmy: dateTime, mdy: dateTime };
}

/** The shape of both 31.01.24 and 18.00.00. */
export const DOTTED = /^\s*\d\d?\.\d\d\.\d\d\s*$/;

/**
 * Both readings are the same object unless the order of day and month matters. A text like
 * 10.11.12 is a date, unless `dottedTimes` says that its column holds times.
 */
export function parseDateTime(
  written: string,
  dottedTimes = false,
  fullYear = usualYear,
): Readings | undefined {
  const iso = parseIso(written);
  if (iso) return iso;
  if (written.length > 80 || !/\d/.test(written)) return undefined;
  const text = written
    .trim()
    .replace(/\s\s+|[^\S ]/g, " ")
    .toLowerCase();
  const dotted =
    !dottedTimes && DOTTED.test(text) ? readingsOf(parseDay(text, fullYear)) : undefined;
  if (dotted) return dotted;
  const time = TIME.exec(text);
  const seconds = time ? secondsOf(time) : undefined;
  if (time && seconds !== undefined) {
    if (time.index > 0) {
      const days = recallDay(text.slice(0, time.index), fullYear);
      const readings =
        seconds === 86_400
          ? readingsOf(
              days.map((day) => (day === undefined ? day : day + 1)),
              0,
            )
          : readingsOf(days, seconds);
      if (readings) return readings;
    } else if (time[4] || /^\d+(:|h\d|\.\d\d\.\d\d$)/.test(text)) {
      const dateTime = { seconds: seconds % 86_400 };
      return { dmy: dateTime, mdy: dateTime };
    }
  }
  return readingsOf(parseDay(text, fullYear));
}

/** Spreadsheets and Parquet store the time as written in a Date's UTC fields. */
export function dateTimeOfDate(date: Date): DateTime {
  // A spreadsheet's fraction of a day can fall a hair short of the hour.
  const total = Math.floor(date.getTime() / 1000 + 0.002);
  const day = Math.floor(total / 86_400);
  const seconds = total - 86_400 * day;
  return Math.abs(day - SPREADSHEET_EPOCH) <= 1 ? { seconds } : { day, seconds };
}

function compactDate(digits: string): DateTime | undefined {
  const m = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:([01]\d|2[0-3])([0-5]\d)?([0-5]\d)?)?$/.exec(digits);
  const day = m ? dayOf(+m[1], +m[2], +m[3]) : undefined;
  if (!m || day === undefined) return undefined;
  return { day, seconds: m[4] ? 3600 * +m[4] + 60 * +(m[5] ?? 0) + +(m[6] ?? 0) : undefined };
}

/** A date held as a number, with the convention that its size points to. */
export function dateTimeOfNumber(
  value: number,
): { dateTime: DateTime; convention: string } | undefined {
  const compact = compactDate(`${value}`);
  if (compact) return { dateTime: compact, convention: "dates like 20240131" };
  const at = (ms: number): DateTime => dateTimeOfDate(new Date(ms));
  if ((value > 1e4 && value < 8e4) || (value >= 0 && value < 1)) {
    const ms = 1000 * Math.round((value + SPREADSHEET_EPOCH) * 86_400);
    return { dateTime: at(ms), convention: "spreadsheet dates" };
  }
  if (value > 1e8 && value < 1e10)
    return { dateTime: at(1000 * value), convention: "Unix seconds" };
  if (value > 1e11 && value < 1e13) return { dateTime: at(value), convention: "Unix milliseconds" };
  return undefined;
}

/** A label's one meaning as a date or time: written out, or in digits like 20240131. */
export function dateOfLabel(label: string): DateTime | undefined {
  if (/^\d{8}(\d\d){0,3}$/.test(label)) return compactDate(label);
  const { dmy, mdy } = parseDateTime(label) ?? {};
  return dmy && mdy && dmy !== mdy ? undefined : (dmy ?? mdy);
}
