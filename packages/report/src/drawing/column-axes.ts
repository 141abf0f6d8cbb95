// The horizontal axis of a shape, in its column's own units.
import * as Plot from "@observablehq/plot";
import { formatDay } from "@slowvary/model/core";
import { distinguishing, widest } from "../text.js";
import { roundTicks, tickedAxis, type Axis } from "./axes.js";

/** A horizontal axis over just this range, whose ends need not be round. */
export function rangeAxis(range: readonly [number, number], pixels: number, title: string): Axis {
  const within = (count: number): number[] =>
    roundTicks(range, count).filter((tick) => tick >= range[0] && tick <= range[1]);
  const years = range[0] >= 1000 && range[1] < 3000;
  const formatOf = (ticks: number[]): ((tick: number) => string) =>
    years ? String : distinguishing(ticks);
  const fits = (ticks: number[]): boolean =>
    (widest(ticks.map(formatOf(ticks))) + 16) * (range[1] - range[0]) <=
    pixels * (ticks[1] - ticks[0]);
  const ticks = [6, 4, 3, 2].map(within).find(fits) ?? [range[0]];
  return tickedAxis(range, ticks, formatOf(ticks), title);
}

const DAY_MS = 86_400_000;

/** A horizontal axis of days since 1970, labelled as years, months or days. */
export function dateAxis(range: readonly [number, number], pixels: number, title: string): Axis {
  const domain = range.map((days) => days * DAY_MS);
  const ticks = dateTicks(domain[0], domain[1], pixels).map((time) => time / DAY_MS);
  const days = ticks.map(formatDay);
  const shared = ["-01-01", "-01"].find((end) => days.every((day) => day.endsWith(end))) ?? "";
  const tickFormat = (tick: number): string =>
    formatDay(tick).slice(0, -shared.length || undefined);
  return tickedAxis(range, ticks, tickFormat, title);
}

/** The starts of years, months or days between two times, as many as fit. Failing those, the first. */
function dateTicks(from: number, to: number, pixels: number): number[] {
  const intervals = [
    ...["day", "2 days", "week", "2 weeks", "month", "3 months", "6 months", "year"],
    ...[2, 5, 10, 20, 50, 100, 500, 5000].map((count) => `${count} years`),
  ];
  for (const name of intervals) {
    const interval = Plot.utcInterval(name as Plot.TimeIntervalName);
    const most = Math.floor(pixels / (name.includes("year") ? 45 : 95));
    const first = interval.floor(new Date(from));
    if (Number(interval.offset(first, most + 1)) <= to) continue;
    const ticks = interval.range(new Date(from), new Date(to + 1)).map(Number);
    if (ticks.length > 0) return ticks;
  }
  return [from];
}
