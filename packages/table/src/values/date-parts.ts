import { DAY_MS, WEEKDAYS, type DateTime } from "./dates.js";

export const DATE_PARTS = ["hour", "weekday", "week", "month", "year"] as const;
export type DatePart = (typeof DATE_PARTS)[number];

/** From 0 for Monday. 1970 began on a Thursday. */
const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

/** The ISO week belongs to the year of its Thursday. */
function weekOf(day: number): number {
  const thursday = day - weekdayOf(day) + 3;
  const newYear = Date.UTC(new Date(thursday * DAY_MS).getUTCFullYear(), 0, 1) / DAY_MS;
  return 1 + Math.floor((thursday - newYear) / 7);
}

/** A part of a date and time as a vertex's label, or undefined if it lacks that part. */
export function partOf({ day, seconds }: DateTime, part: DatePart): string | undefined {
  // Many programs write midnight as a bare date.
  if (part === "hour") return String(Math.floor((seconds ?? 0) / 3600));
  if (day === undefined) return undefined;
  if (part === "weekday") return WEEKDAYS[weekdayOf(day)];
  if (part === "week") return String(weekOf(day));
  const date = new Date(day * DAY_MS);
  return String(part === "month" ? date.getUTCMonth() + 1 : date.getUTCFullYear());
}

/** In ISO order, so that such texts sort by time: 2024-01-31, 2024-01-31 18:00:00 or 18:00:00. */
export function formatDateTime({ day, seconds = 0 }: DateTime): string {
  const [date, time] = new Date((day ?? 0) * DAY_MS + 1000 * seconds).toISOString().split(/[T.]/);
  if (day === undefined) return time;
  return seconds === 0 ? date : `${date} ${time}`;
}

/** A date and time as a feature's value: days since 1970-01-01, or since midnight for a bare time. */
export function daysOf({ day = 0, seconds = 0 }: DateTime): number {
  return day + seconds / 86_400;
}
