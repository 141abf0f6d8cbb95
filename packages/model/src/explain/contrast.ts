import { shapeAt, type Curve, type InputColumn, type Scores } from "@slowvary/statistics";
import { listed, mention, spokenNumber } from "../text.js";

/** The two values of a column that an effect compares. */
export interface Contrast {
  readonly kind: "slope" | "yes-or-no" | "curve" | "levels";
  /** The feature's change between them, which a coefficient multiplies. */
  readonly span: number;
  /** Such as "for each 10 more", or "from 3 to 25". */
  readonly words: string;
  /** Of a shape, such as "peaks near 25". */
  readonly outline?: string;
  /** Whether a larger value of the column goes one way throughout. */
  readonly isDirected: boolean;
}

export const YES_OR_NO: Contrast = {
  kind: "yes-or-no",
  span: 1,
  words: "from no to yes",
  isDirected: true,
};

const DAY_MS = 86_400_000;
const YEAR = 365.25;
/** A curve is described without this share of the rows at either end, where it is least sure. */
const TAIL = 0.01;
/** A reversal of less than this share of a curve's swing is a wiggle. */
const WIGGLE = 0.2;
/** Rounding an end of a curve may cut off this share of its swing. */
const ROUNDED_OFF = 0.05;

/** A date is given in days since 1970. */
export function formatDay(days: number): string {
  const date = new Date(Math.floor(days) * DAY_MS);
  return Number.isNaN(date.getTime()) ? spokenNumber(days) : date.toISOString().split("T")[0];
}

/** One unit, unless that is far from how much the column varies. */
export function slopeContrast(kind: InputColumn["kind"], deviation: number): Contrast {
  const slope = { kind: "slope", isDirected: true } as const;
  if (kind === "date") {
    const [span, period] = deviation > YEAR / 4 ? [YEAR, "year"] : [1, "day"];
    return { ...slope, span, words: `for each ${period} later` };
  }
  const size = deviation >= 30 ? deviation : deviation > 0 ? Math.min(1, deviation / 0.3) : 1;
  const span = Number(`1e${Math.floor(Math.log10(size))}`);
  return { ...slope, span, words: `for each ${spokenNumber(span)} more` };
}

/** From the lowest level to the highest, passing over rare ones. `sign` is that of the strength. */
export function levelContrast({ levels, y, shares, missing }: Scores, sign: number): Contrast {
  const rare = Math.min(TAIL, 0.5 / levels.length);
  const common = [...levels.keys()].filter((k) => (shares?.[k] ?? 1) >= rare);
  const differ = (some: readonly number[]): boolean => some.some((k) => y[k] !== y[some[0]]);
  const order = (differ(common) ? common : [...levels.keys()]).sort((a, b) => sign * (y[b] - y[a]));
  if (!differ(order)) return emptyContrast("levels", missing - (y[0] ?? 0));
  const name = (k: number): string => mention(levels[k], 28);
  const [top, bottom] = [order[0], order.at(-1)!];
  const ends = [order, order.toReversed()].map((some) => listed(some.slice(0, 2).map(name)));
  return {
    kind: "levels",
    span: y[top] - y[bottom],
    words: `from ${name(bottom)} to ${name(top)}`,
    outline: order.length > 4 ? `highest for ${ends[0]}, lowest for ${ends[1]}` : undefined,
    isDirected: false,
  };
}

function emptyContrast(kind: Contrast["kind"], span: number): Contrast {
  return { kind, span, words: "when the cell is empty", isDirected: false };
}

/** From end to end if the curve goes one way, or else from its lowest point to its highest. */
export function curveContrast(curve: Curve, kind: InputColumn["kind"], sign: number): Contrast {
  const x = [bulkOf(curve), curve.x].find((some) =>
    some.some((value) => shapeAt(curve, value) !== shapeAt(curve, some[0])),
  );
  if (!x) return emptyContrast("curve", curve.missing - curve.y[0]);
  const y = x.map((value) => sign * shapeAt(curve, value));
  const say = kind === "date" ? formatDay : numberFormat(x);
  const [low, high] = [y.indexOf(Math.min(...y)), y.indexOf(Math.max(...y))];
  const turns = turnsOf(y, WIGGLE * (y[high] - y[low]));
  const [from, to] = turns.length === 0 ? [0, y.length - 1] : [low, high];
  const outline =
    turns.length === 0
      ? oneWay(x, y, say)
      : turns.length > 1
        ? `goes up and down, and is highest near ${say(x[high])}`
        : y[turns[0]] > y[0]
          ? `peaks near ${say(x[turns[0]])}`
          : `falls until about ${say(x[turns[0]])}, then rises`;
  const span = sign * (y[to] - y[from]);
  const [start, end] = [say(x[from]), say(x[to])];
  const words = turns.length === 0 ? `from ${start} to ${end}` : `at ${end} against ${start}`;
  return { kind: "curve", span, words, outline, isDirected: turns.length === 0 };
}

/** The last decimal place worth telling: about a hundredth of the range, or 1 among whole numbers. */
function unitOf(x: readonly number[]): number {
  const unit = 10 ** Math.floor(Math.log10((x.at(-1)! - x[0]) / 20));
  return x.every(Number.isInteger) ? Math.max(1, unit) : unit;
}

function roundTo(unit: number, value: number, round = Math.round): number {
  return Number((round(Number((value / unit).toPrecision(12))) * unit).toPrecision(12));
}

/** The ends are told as they are, to six digits. A year gets no comma. */
function numberFormat(x: readonly number[]): (value: number) => string {
  const [low, high] = [x[0], x.at(-1)!];
  return (value) => {
    const isEnd = (value === low || value === high) && Number(value.toPrecision(6)) === value;
    const rounded = isEnd ? value : roundTo(unitOf(x), value);
    return low >= 1000 && high < 3000 ? String(rounded) : spokenNumber(rounded, 12);
  };
}

/** The corners within the steps that hold most of the rows, and the ends of that stretch. */
function bulkOf(curve: Curve): readonly number[] {
  const { x, shares } = curve;
  if (!shares?.length) return x;
  const total = shares.reduce((a, b) => a + b);
  const skipped = (order: readonly number[]): number => {
    let sum = 0;
    const steps = order.findIndex((share) => (sum += share) > TAIL * total);
    return (Math.max(0, steps) / shares.length) * (x.at(-1)! - x[0]);
  };
  const within = (low: number, high: number): number[] => [
    low,
    ...x.filter((value) => value > low && value < high),
    high,
  ];
  const [low, high] = [x[0] + skipped(shares), x.at(-1)! - skipped(shares.toReversed())];
  const y = within(low, high).map((value) => shapeAt(curve, value));
  const slack = ROUNDED_OFF * (Math.max(...y) - Math.min(...y));
  const finest = x.every(Number.isInteger) ? 1 : 0;
  // A skewed column can have most of its rows, and of its effect, within one coarse unit of an end.
  const inward = (end: number, round: (value: number) => number): number => {
    const rounded = [1, 10, 100, 1000].map((parts) =>
      roundTo(Math.max(finest, unitOf([low, high]) / parts), end, round),
    );
    const isNear = (value: number): boolean =>
      Math.abs(shapeAt(curve, value) - shapeAt(curve, end)) <= slack;
    return rounded.find(isNear) ?? rounded.at(-1)!;
  };
  const ends = [inward(low, Math.ceil), inward(high, Math.floor)];
  return ends[0] < ends[1] ? within(ends[0], ends[1]) : x;
}

/** The indices at which y turns, and then goes back by more than `least`. */
function turnsOf(y: readonly number[], least: number): number[] {
  const turns: number[] = [];
  let [low, high, direction] = [0, 0, 0];
  for (let k = 1; k < y.length; k++) {
    if (y[k] < y[low]) low = k;
    if (y[k] > y[high]) high = k;
    if (direction <= 0 && y[k] - y[low] > least) {
      if (direction < 0) turns.push(low);
      [direction, high] = [1, k];
    } else if (direction >= 0 && y[high] - y[k] > least) {
      if (direction > 0) turns.push(high);
      [direction, low] = [-1, k];
    }
  }
  return turns;
}

/** Told by where the curve has gone a tenth of its way, and nine tenths. */
function oneWay(x: readonly number[], y: readonly number[], say: (x: number) => string): string {
  const done = y.map((value) => (value - y[0]) / (y.at(-1)! - y[0]));
  const [start, end] = [0.1, 0.9].map((share) => {
    const k = done.findIndex((value) => value >= share);
    return x[k - 1] + ((x[k] - x[k - 1]) * (share - done[k - 1])) / (done[k] - done[k - 1]);
  });
  const [before, after] = [start - x[0], x.at(-1)! - end].map((way) => way / (x.at(-1)! - x[0]));
  const rises = y.at(-1)! > y[0];
  const verb = rises ? "rises" : "falls";
  if (before + after > 0.8 && Math.min(before, after) > 0.1)
    return `steps ${rises ? "up" : "down"} near ${say((start + end) / 2)}`;
  if (after > 0.35 && after >= before) return `${verb}, and levels off near ${say(end)}`;
  return before > 0.35 ? `changes little until about ${say(start)}, then ${verb}` : verb;
}
