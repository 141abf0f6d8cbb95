import * as Plot from "@observablehq/plot";
import type { Milestone } from "@slowvary/model";
import { formatGap } from "@slowvary/model/core";
import { relativeGap } from "@slowvary/problem";
import { framed, numberAxis, valueAxis, type Axis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { BLUE, ORANGE } from "../drawing/colours.js";
import { key, lineSample } from "../drawing/legend.js";
import { extent, known } from "../effects.js";
import { formatNumber } from "../text.js";

const OBJECTIVE = { stroke: ORANGE, strokeWidth: 2 };
const BOUND = { stroke: BLUE, strokeWidth: 2, strokeDasharray: "5 3" };

/** Gaps below this are rounding. */
const LEAST_GAP = 1e-6;

/** With the same margin, so that the two pictures' times line up. */
function aligned(axis: Axis): Axis {
  return { ...axis, margin: Math.max(axis.margin, 64) };
}

function timeAxis(seconds: number, { width }: Canvas): Axis {
  return seconds < 0.1
    ? numberAxis([0, seconds], width, "milliseconds", 1000)
    : numberAxis([0, seconds], width, "seconds");
}

/** The best objective and the bound over a solve. Null until there are two points to join. */
export function progressPicture(
  history: readonly Milestone[] | undefined,
  options: PictureOptions,
): Element | null {
  const points = (history ?? []).filter(({ objective }) => Number.isFinite(objective));
  if (points.length < 2) return null;
  const canvas = new Canvas(options);
  const last = points.at(-1)!;
  const values = known(points.flatMap(({ objective, bound }) => [objective, bound]));
  const y = aligned(valueAxis(extent(values.filter(Number.isFinite))));
  const x = timeAxis(last.seconds, canvas);
  const step = { x: "seconds", curve: "step-after" } as const;
  const marks = [
    Plot.line(points, { ...step, y: "objective", ...OBJECTIVE }),
    Plot.line(points, { ...step, y: "bound", ...BOUND }),
    Plot.dot([last], { x: "seconds", y: "objective", fill: ORANGE, r: 4 }),
    Plot.dot([last], { x: "seconds", y: "bound", fill: BLUE, r: 2.5 }),
  ];
  return canvas.figure([
    canvas.row([
      key(canvas, lineSample(OBJECTIVE), `best objective: ${formatNumber(last.objective, 7)}`),
      last.bound !== null &&
        key(canvas, lineSample(BOUND), `proven bound: ${formatNumber(last.bound, 7)}`),
    ]),
    canvas.plot("The objective and its bound over time", framed(x, y, 160, marks)),
  ]);
}

/** The gap on a log scale, for a proof that comes so close that the two lines above look like one. */
export function gapPicture(history: readonly Milestone[], options: PictureOptions): Element | null {
  const points = history.flatMap(({ seconds, objective, bound }) =>
    bound === null ? [] : [{ seconds, gap: relativeGap(objective, bound) }],
  );
  if (points.filter(({ gap }) => gap > LEAST_GAP && gap < 0.02).length < 2) return null;
  const canvas = new Canvas(options);
  const power = ({ gap }: { gap: number }): number => Math.log10(Math.max(gap, LEAST_GAP));
  const least = Math.floor(extent(points.map(power))[0]);
  const ticks = Array.from({ length: 1 - least }, (_, k) => -k);
  const tickFormat = (k: number): string => `${formatNumber(100 * 10 ** k)}%`;
  const y = aligned({
    scale: { domain: [least, 0], axis: null },
    margin: 0,
    marks: [Plot.gridY(ticks), Plot.axisY(ticks, { tickSize: 0, tickFormat, label: null })],
  });
  const last = points.at(-1)!;
  const x = timeAxis(last.seconds, canvas);
  const line = Plot.line(points, { x: "seconds", y: power, curve: "step-after", strokeWidth: 2 });
  return canvas.figure([
    canvas.note(`The gap between them, on a log scale. It ends at ${formatGap(last.gap)}.`),
    canvas.plot("The gap over time", framed(x, y, 100, [line])),
  ]);
}
