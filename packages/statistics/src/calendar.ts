import { MONTHS, partOf, WEEKDAYS } from "@slowvary/table";

export const CALENDAR_PARTS = ["weekend", "weekday", "month", "hour", "trend"] as const;
export type CalendarPart = (typeof CALENDAR_PARTS)[number];

const MONTH_NAMES = MONTHS.map((name) => name[0].toUpperCase() + name.slice(1));
const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour));

/** The kind of column that each part of a date is, and its levels. */
export const CALENDAR = {
  weekend: { kind: "boolean", levels: undefined },
  weekday: { kind: "text", levels: WEEKDAYS },
  month: { kind: "text", levels: MONTH_NAMES },
  hour: { kind: "text", levels: HOURS },
  trend: { kind: "date", levels: undefined },
} as const;

/** A part of a date that is given in days since 1970: its value, or the index of its level. */
export function calendarValue(part: CalendarPart, days: number): number {
  if (part === "trend" || Number.isNaN(days)) return days;
  const day = Math.floor(days);
  // In days, a whole hour may have been rounded to just below itself.
  if (part === "hour") return Math.min(23, Math.floor(24 * (days - day) + 1e-6));
  if (part === "month") return Number(partOf({ day }, "month")) - 1;
  const weekday = WEEKDAYS.indexOf(partOf({ day }, "weekday")!);
  return part === "weekday" ? weekday : Number(weekday >= 5);
}

/** A column's name, or for a part of a date one like "day:weekend". */
export function featureName({ name, part }: { name: string; part?: CalendarPart }): string {
  return part ? `${name}:${part}` : name;
}

/** The column that a name like "day:weekend" or "day:month=May" is a part of. */
export function calendarOwner(entry: string): string | undefined {
  return new RegExp(`^(.+):(${CALENDAR_PARTS.join("|")})(=.*)?$`, "i").exec(entry.trim())?.[1];
}
