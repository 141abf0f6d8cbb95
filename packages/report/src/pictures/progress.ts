import * as Plot from "@observablehq/plot";
import type { Milestone } from "@slowvary/model";
import { framed, numberAxis, valueAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { BLUE, ORANGE } from "../drawing/colours.js";
import { key, lineSample } from "../drawing/legend.js";
import { extent, known } from "../effects.js";
import { formatNumber } from "../text.js";

const OBJECTIVE = { stroke: ORANGE, strokeWidth: 2 };
const BOUND = { stroke: BLUE, strokeWidth: 2, strokeDasharray: "5 3" };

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
  const y = valueAxis(extent(values.filter(Number.isFinite)));
  const x = numberAxis([0, last.seconds], canvas.width, "seconds");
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
