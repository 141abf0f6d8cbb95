import { isPadded, MONTHS, periodsOf, placeOfPeriod, WEEKDAYS } from "@slowvary/table";
import type { Grouping } from "./grouping.js";

/** Made on first use, which takes some 10 ms. */
let natural: Intl.Collator | undefined;

/** Text in alphabetical order, with "a2" before "a10", whatever the machine's locale. */
function compareText(a: string, b: string): number {
  natural ??= new Intl.Collator("en", { numeric: true });
  return natural.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** For labels of one rank. Whole numbers beyond 2⁵³ round to the same double. */
function breakTie(a: string, b: string): number {
  const areWhole = /^-?\d+$/.test(a) && /^-?\d+$/.test(b);
  return (areWhole && Number(BigInt(a) - BigInt(b))) || compareText(a, b);
}

function calendarRank(names: readonly string[]): (label: string) => number {
  return (label) => {
    const index = names.findIndex((name) => name.toLowerCase().startsWith(label.toLowerCase()));
    return index < 0 || label.length < 3 ? NaN : index;
  };
}

function periodRank(labels: readonly string[]): (label: string) => number {
  const periods = periodsOf(labels);
  if (!periods) return () => NaN;
  const places = new Map(labels.map((label) => [label, placeOfPeriod(periods.read(label)!)]));
  return (label) => places.get(label)!;
}

export interface Ordering {
  readonly labels: string[];
  /** What the order rests on. Numbers, times and periods need no --graph. */
  readonly basis: "value" | "calendar" | "alphabet";
}

export function orderLabels(labels: readonly string[], by?: Grouping | null): Ordering {
  if (by?.part === "moment") return { labels: labels.toSorted(), basis: "value" };
  // Where 4.10 is not 4.1, it comes after 4.9.
  if (labels.some(isPadded) && labels.every((label) => /^\d+(\.\d+)?$/.test(label))) {
    return { labels: labels.toSorted(compareText), basis: "value" };
  }
  const rankings: [Ordering["basis"], (label: string) => number][] = [
    ["value", by && !by.part && !by.bins ? periodRank(labels) : () => NaN],
    ["value", by?.bins ? parseFloat : Number],
    ["value", (label) => ["false", "true"].indexOf(label) + 1 || NaN],
    [by?.part ? "value" : "calendar", calendarRank(WEEKDAYS)],
    ["calendar", calendarRank(MONTHS)],
  ];
  for (const [basis, rank] of rankings) {
    if (!labels.every((label) => Number.isFinite(rank(label)))) continue;
    return { labels: labels.toSorted((a, b) => rank(a) - rank(b) || breakTie(a, b)), basis };
  }
  return { labels: labels.toSorted(compareText), basis: "alphabet" };
}
