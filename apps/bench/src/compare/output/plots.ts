import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Labels } from "../experiments/experiment.js";
import { METRICS, type MetricName } from "../metrics.js";
import type { Results } from "./results.js";
import { groupBy, spreadOf, type NamedTrial } from "./summary.js";
import { describeLabels, formatMetric } from "./words.js";

/** A heading, and plots as SVG under their captions. */
export interface Section {
  readonly heading: string;
  readonly plots: readonly { readonly caption: string; readonly svg: string }[];
}

const PALETTE = [
  ...["#0b4fb3", "#56b4e9", "#d55e00", "#e6b000", "#777777", "#009e73"],
  ...["#8fc93a", "#8e44ad", "#e377c2", "#8c564b", "#111111", "#17becf"],
];
const LONGEST_NAME = 26;

export const colourOf = (index: number): string => PALETTE[index % PALETTE.length];

interface Point {
  readonly case: Labels;
  readonly contender: string;
  readonly value: number;
}

function pointsOf(trials: readonly NamedTrial[], name: MetricName): Point[] {
  return trials.flatMap(({ case: labels, contender, metrics: { [name]: value } }) =>
    value === undefined ? [] : [{ case: labels, contender, value }],
  );
}

function meansBy(points: readonly Point[], keyOf: (point: Point) => unknown): Point[] {
  return groupBy(points, keyOf).map((alike) => ({
    ...alike[0],
    value: spreadOf(alike.map(({ value }) => value)).mean,
  }));
}

function draw(options: Plot.PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  return Plot.plot({ document, width: 370, style: { fontSize: "11px" }, ...options }).outerHTML;
}

/** Logarithmic where the metric asks for it and its values span a factor of ten. */
function scaleOf(points: readonly Point[], name: MetricName): Plot.ScaleOptions {
  const values = points.map(({ value }) => value).sort((a, b) => a - b);
  const common = { label: null, grid: true, ticks: 4, nice: true };
  const [least, most] = [values[0], values.at(-1)!];
  if (least === most)
    return { ...common, domain: least === 0 ? [0, 1] : [0, 2 * least].sort((a, b) => a - b) };
  const log = METRICS[name].log && least > 0 && most > 10 * least;
  return log ? { ...common, type: "log", nice: false, tickFormat: "~g" } : common;
}

function colours({ contenders }: Results): Plot.ScaleOptions {
  return { domain: contenders, range: contenders.map((_, k) => colourOf(k)) };
}

/** A dot for each seed, and a bar at their mean. */
function dots(points: Point[], name: MetricName, results: Results): string {
  const short = (text: string): string =>
    text.length > LONGEST_NAME ? `…${text.slice(1 - LONGEST_NAME)}` : text;
  const channels = { x: "value", y: "contender" };
  return draw({
    height: 34 + 19 * results.contenders.length,
    marginLeft: 150,
    marginRight: 24,
    x: { ...scaleOf(points, name), ticks: 3, inset: 6 },
    y: { domain: results.contenders, label: null, tickFormat: short, tickSize: 0 },
    color: colours(results),
    marks: [
      Plot.dot(points, { ...channels, fill: "contender", fillOpacity: 0.7, r: 3.5 }),
      Plot.tickX(
        meansBy(points, (point) => point.contender),
        { ...channels, inset: 1 },
      ),
    ],
  });
}

function curves(points: Point[], name: MetricName, results: Results, label: string): string {
  const x = (point: Point): number => Number(point.case[label]);
  const means = meansBy(points, (point) => [point.contender, x(point)]).sort((a, b) => x(a) - x(b));
  const { parameter = label } = points[0].case;
  return draw({
    height: 230,
    marginLeft: 56,
    marginBottom: 36,
    x: { label: String(parameter), labelAnchor: "center", ticks: 5, inset: 8 },
    y: { ...scaleOf(means, name), inset: 6 },
    color: colours(results),
    marks: [
      Plot.line(means, { x, y: "value", stroke: "contender", strokeOpacity: 0.8 }),
      Plot.dot(means, { x, y: "value", fill: "contender", r: 2.5 }),
    ],
  });
}

/** One contender's means, shaded on a scale that all contenders share. */
function grids(
  points: Point[],
  name: MetricName,
  axes: { x: string; y: string },
): Section["plots"] {
  const [x, y] = [axes.x, axes.y].map((label) => (point: Point) => String(point.case[label]));
  const means = meansBy(points, (point) => [point.contender, x(point), y(point)]);
  const values = means.map(({ value }) => value);
  const domain = [Math.min(...values), Math.max(...values)];
  return groupBy(means, ({ contender }) => contender).map((own) => ({
    caption: own[0].contender,
    svg: draw({
      height: 170,
      marginLeft: 56,
      marginBottom: 36,
      x: { type: "band", label: axes.x },
      y: { type: "band", label: axes.y },
      color: { type: "linear", domain, range: ["#f4f8fd", "#6ba5e0"] },
      marks: [
        Plot.cell(own, { x, y, fill: "value" }),
        Plot.text(own, { x, y, text: ({ value }: Point) => formatMetric(name, value) }),
      ],
    }),
  }));
}

export function sectionsOf(results: Results): Section[] {
  const { picture, trials, metrics } = results;
  if (picture.kind === "grid") {
    return metrics.map((name) => ({
      heading: METRICS[name].label,
      plots: grids(pointsOf(trials, name), name, picture),
    }));
  }
  const along = picture.kind === "curves" ? picture.x : undefined;
  const panelOf = (trial: NamedTrial): string =>
    describeLabels(Object.fromEntries(Object.entries(trial.case).filter(([key]) => key !== along)));
  return groupBy(trials, panelOf).map((own) => ({
    heading: panelOf(own[0]),
    plots: metrics.flatMap((name) => {
      const points = pointsOf(own, name);
      if (points.length === 0) return [];
      const svg = along ? curves(points, name, results, along) : dots(points, name, results);
      return [{ caption: METRICS[name].label, svg }];
    }),
  }));
}
