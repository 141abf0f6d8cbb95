import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { lineOf, listed, runsOf, vertexName, where } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { framed, MARGIN_RIGHT, nameAxis, vertexAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { BLUE, GREY, ORANGE } from "../drawing/colours.js";
import { labelMark } from "../drawing/labels.js";
import { dotSample, key, lineSample } from "../drawing/legend.js";
import { drawSheet, edgeMark, sheetOf, vertexMarks } from "../drawing/map.js";
import { positionsOf, type Positions } from "../drawing/positions.js";
import { featuresOf, largest, type Feature } from "../effects.js";
import { shorten } from "../text.js";

const MOST_ROWS = 30;
const BAND = { stroke: GREY, strokeOpacity: 0.45, strokeWidth: 9 };
const ENTERS = { symbol: "triangle", rotate: 90, r: 4, fill: BLUE } as const;
const LEAVES = { symbol: "square", r: 4, fill: ORANGE } as const;

/** Where features enter and leave. Null if every vertex uses the same ones. */
export function supportChanges(model: ModelData, options: PictureOptions): Element | null {
  const partial = featuresOf(model).filter(({ effects }) => effects.includes(null));
  if (partial.length === 0) return null;
  const canvas = new Canvas(options);
  const positions = positionsOf(model);
  if (positions) return canvas.figure(onGraph(canvas, model, positions, partial));
  const hidden = partial.length - MOST_ROWS;
  return canvas.figure([
    ...inRows(canvas, model, partial.slice(0, MOST_ROWS)),
    hidden > 0 && canvas.footnote(`Not shown: ${counted(hidden, "weaker feature")}.`),
  ]);
}

function inRows(canvas: Canvas, model: ModelData, rows: readonly Feature[]): Element[] {
  const T = model.vertices.length;
  const line = lineOf(model);
  const names = rows.map(({ name }) => name);
  const y = nameAxis(names, canvas.width);
  const x = vertexAxis(model, canvas.width - y.margin - MARGIN_RIGHT);
  const runs = rows.flatMap(({ name, effects }, k) => {
    const unused = (t: number): boolean => effects[line === "cycle" ? (t + T) % T : t] === null;
    const title = `${shorten(name)} is used ${where(model, effects)}`;
    return runsOf(effects.map((effect) => effect !== null)).map(([first, last]) => ({
      ...{ k, title, from: first - 0.5, to: last + 0.5 },
      ...{ enters: line && unused(first - 1), leaves: line && unused(last + 1) },
    }));
  });
  const row = { y: "k", title: "title" };
  const marks = [
    Plot.ruleY([...rows.keys()], { strokeOpacity: 0.1 }),
    Plot.ruleY(runs, { ...row, x1: "from", x2: "to", ...BAND }),
    Plot.dot(runs, { ...row, x: "from", filter: "enters", ...ENTERS }),
    Plot.dot(runs, { ...row, x: "to", filter: "leaves", ...LEAVES }),
  ];
  return [
    canvas.row([
      key(canvas, lineSample(BAND), "used"),
      line && key(canvas, dotSample(ENTERS), "enters"),
      line && key(canvas, dotSample(LEAVES), "leaves"),
    ]),
    canvas.plot("Where each feature is used", framed(x, y, 20 * rows.length, marks)),
  ];
}

/** Such as "rain (4) and wind (2)", since paper has no hover. */
function tally({ edges }: ModelData, partial: readonly Feature[]): string {
  const counts = partial
    .map(({ name, effects }) => ({
      name,
      count: edges.filter(([s, t]) => (effects[s] === null) !== (effects[t] === null)).length,
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  return listed(
    counts.map(({ name, count }) => `${shorten(name, 200)} (${count})`),
    12,
  );
}

function onGraph(
  canvas: Canvas,
  model: ModelData,
  positions: Positions,
  partial: readonly Feature[],
): Element[] {
  const differing = (s: number, t: number): string[] =>
    partial
      .filter(({ effects }) => (effects[s] === null) !== (effects[t] === null))
      .map(({ name }) => shorten(name));
  const changed = model.edges
    .map(([s, t]) => [s, t, differing(s, t).length])
    .filter(([, , count]) => count > 0);
  const most = largest(changed.map(([, , count]) => count));
  const sheet = sheetOf(positions, canvas.width);
  const thickness = (count: number): number =>
    Math.min(1, sheet.radius / 5) * (1.5 + (4 * (count - 1)) / Math.max(2, most - 1));
  const uses = (t: number): string =>
    `${vertexName(model, t)}\n${counted(model.support[t].length, "feature")}`;
  const keys = [...new Set(most > 0 ? [1, most] : [])].map((count) =>
    key(
      canvas,
      lineSample({ stroke: ORANGE, strokeWidth: thickness(count) }),
      `neighbours differ in ${counted(count, "feature")}`,
    ),
  );
  return [
    most > 0 ? canvas.row(keys) : canvas.note("Neighbours always use the same features."),
    drawSheet(canvas, "The edges whose ends use different features", sheet, [
      ...vertexMarks(model, { ...sheet, radius: 0.6 * sheet.radius }, () => "#e4e4e4", uses),
      edgeMark(sheet, changed, {
        stroke: ORANGE,
        strokeWidth: ([, , count]) => thickness(count),
        strokeLinecap: "round",
        title: ([s, t]) =>
          `${vertexName(model, s)} and ${shorten(model.vertices[t])}\ndiffer in ${listed(differing(s, t), 8)}`,
      }),
      labelMark(model.vertices, sheet),
    ]),
    ...(most > 0
      ? [canvas.footnote(`Edges where a feature enters or leaves: ${tally(model, partial)}.`)]
      : []),
  ];
}
