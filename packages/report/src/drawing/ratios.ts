// Odds ratios and rate ratios are drawn at their logarithms, so that halving is as far as doubling.
import type { ChangeUnit } from "@slowvary/model/core";
import { distinguishing, widest } from "../text.js";
import { gridAxis, numberAxis, roundTicks, tickedAxis, valueAxis, type Axis } from "./axes.js";

type Range = readonly [number, number];

/** Ever sparser ladders of round ratios: the steps within a cycle, and the cycle's factor. */
const LADDERS: readonly (readonly [steps: readonly number[], cycle: number])[] = [
  [[1, 1.5, 2, 3, 5, 7], 10],
  [[1, 2, 5], 10],
  [[1, 3], 10],
  ...[1, 2, 5, 10, 50, 300].map((power) => [[1], 10 ** power] as const),
];
/** Beyond this, a round ratio that covers it might be infinite. */
const FARTHEST = 300;
const NO_RANGE = 1e-6;

/** The logarithms of round ratios that cover a range of logarithms, about so many. */
export function ratioTicks(range: Range, count: number): number[] {
  const [low, high] = range.map((end) => Math.max(-FARTHEST, Math.min(FARTHEST, end)));
  if (high - low < NO_RANGE) return ratioTicks([low - 0.1, high + 0.1], count);
  if (high - low < Math.log(2.5)) {
    const even = roundTicks([Math.exp(low), Math.exp(high)], Math.min(3, count));
    if (even[0] > 0) return even.map(Math.log);
  }
  const ladders = LADDERS.map(([steps, cycle]) => {
    const [first, last] = [low, high].map((end) => Math.floor(end / Math.log(cycle)));
    const rungs = Array.from({ length: last - first + 2 }, (_, k) =>
      steps.map((step) => Math.log(step) + (first + k) * Math.log(cycle)),
    ).flat();
    const from = Math.max(
      0,
      rungs.findLastIndex((rung) => rung <= low),
    );
    return rungs.slice(from, rungs.findIndex((rung, k) => k > from && rung >= high) + 1);
  });
  return ladders.find(({ length }) => length <= count + 2) ?? ladders.at(-1)!;
}

/** Writes logarithms as their ratios, with enough digits to tell these apart. */
export function ratioFormat(logarithms: readonly number[]): (logarithm: number) => string {
  const ratio = (logarithm: number): number => Number(Math.exp(logarithm).toPrecision(10));
  const format = distinguishing(logarithms.map(ratio));
  return (logarithm) => `×${format(ratio(logarithm))}`;
}

/** A vertical axis of effects, at the places that their unit gives them. */
export function effectAxis(unit: ChangeUnit | undefined, range: Range): Axis {
  if (!unit?.ratio) return valueAxis(range);
  const ticks = ratioTicks(range, 5);
  return gridAxis(ticks, ratioFormat(ticks));
}

/** The same, but horizontal. */
export function effectAxisAcross(unit: ChangeUnit, range: Range, pixels: number): Axis {
  if (!unit.ratio) return numberAxis(range, pixels, "");
  const ticks = ratioTicks(range, Math.max(2, pixels / 70));
  const format = ratioFormat(ticks);
  const domain = [ticks[0], ticks.at(-1)!] as const;
  const room = ((widest(ticks.map(format)) + 6) * (domain[1] - domain[0])) / pixels;
  return tickedAxis(domain, spacedOut(ticks, room), format, "");
}

/** Round ratios crowd as they grow. Those nearest ×1 are kept first. */
function spacedOut(ticks: readonly number[], room: number): number[] {
  const kept: number[] = [];
  for (const tick of ticks.toSorted((a, b) => Math.abs(a) - Math.abs(b)))
    if (kept.every((other) => Math.abs(tick - other) >= room)) kept.push(tick);
  return kept.sort((a, b) => a - b);
}
