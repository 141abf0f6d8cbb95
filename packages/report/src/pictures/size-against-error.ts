import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { hasDeviance, meanName, varies } from "@slowvary/model/core";
import type { SearchPoint } from "@slowvary/problem";
import { framed, numberAxis, valueAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { BLUE, GREY, ORANGE } from "../drawing/colours.js";
import { dotSample, key, lineSample } from "../drawing/legend.js";
import { extent, largest } from "../effects.js";
import { errorUnit, type ErrorUnit } from "../scores.js";
import { formatNumber } from "../text.js";

const NAMES = ["local", "global", "changes", "ridge", "smooth", "lasso"] as const;
const TRIAL = { r: 2.5, fill: GREY, fillOpacity: 0.6 };
const BEST = { stroke: BLUE, strokeWidth: 1.5 };
const CHOSEN = { r: 6, stroke: ORANGE, strokeWidth: 2.5 };
const MEANS = { stroke: "currentColor", strokeDasharray: "1 3" };
const ONE_RIDGE = { stroke: "currentColor", strokeDasharray: "6 3" };

/** Each trial of the tuning: its size, and its error on held-out rows. Null if nothing was tuned. */
export function sizeAgainstError(model: ModelData, options: PictureOptions): Element | null {
  const { validation } = model;
  if (!validation?.search.length) return null;
  const canvas = new Canvas(options);
  const { search, vertexMeans, pooledRidge, rmse } = validation;
  const unit = errorUnit(model);
  // A few wild trials would flatten all the others.
  const ceiling = 1.25 * Math.max(vertexMeans.rmse, rmse);
  const trials = search.filter((trial) => trial.rmse <= ceiling);
  const baselines = [vertexMeans.rmse, pooledRidge.rmse].map((y) =>
    y <= ceiling ? unit.of(y) : NaN,
  );
  // The chosen settings are fitted afresh, so their error can differ from that of their trial.
  const own = chosenTrial(model);
  const chosen = own && { ...own, rmse };
  const height = (trial: SearchPoint): number => unit.of(trial.rmse);
  const title = (trial: SearchPoint): string => describe(trial, unit);
  const y = valueAxis(
    extent([unit.of(rmse), ...baselines.filter(Number.isFinite), ...trials.map(height)]),
  );
  const most = Math.max(2, largest(trials.map(({ meanFeatures }) => meanFeatures)));
  const x = numberAxis(
    [0, most],
    // As if narrower, so that no tick falls between whole numbers.
    Math.min(canvas.width, 110 * most),
    varies(model) ? "features a vertex, on average" : "features",
  );
  const point = { x: "meanFeatures", y: height };
  const marks = [
    Plot.ruleY([baselines[0]], MEANS),
    Plot.ruleY([baselines[1]], ONE_RIDGE),
    Plot.line(frontier(trials), { ...point, ...BEST }),
    Plot.ruleX(own && trials.includes(own) ? [own] : [], {
      ...{ x: "meanFeatures", y1: height, y2: unit.of(rmse) },
      stroke: ORANGE,
    }),
    Plot.dot(trials, { ...point, ...TRIAL, title }),
    Plot.dot(chosen ? [chosen] : [], { ...point, ...CHOSEN, title }),
  ];
  const above = search.length - trials.length;
  return canvas.figure([
    canvas.note(`${unit.title}, on held-out rows`),
    canvas.row([
      key(
        canvas,
        dotSample(TRIAL),
        above > 0
          ? `trial (${above} ${hasDeviance(model) ? "below" : "above"} the picture)`
          : "trial",
      ),
      key(canvas, lineSample(BEST), "best for its size"),
      chosen && key(canvas, dotSample(CHOSEN), `chosen: ${unit.brief(rmse)}`),
      key(canvas, lineSample(MEANS), `${meanName(model)}: ${unit.brief(vertexMeans.rmse)}`),
      key(canvas, lineSample(ONE_RIDGE), `one ridge model: ${unit.brief(pooledRidge.rmse)}`),
    ]),
    canvas.plot("Each trial's size against its held-out error", framed(x, y, 200, marks)),
  ]);
}

export function chosenTrial({ validation, settings }: ModelData): SearchPoint | undefined {
  return validation?.search.find((trial) => NAMES.every((name) => trial[name] === settings[name]));
}

/** The trials that no smaller one beats. */
function frontier(trials: readonly SearchPoint[]): SearchPoint[] {
  const best: SearchPoint[] = [];
  for (const trial of trials.toSorted(
    (a, b) => a.meanFeatures - b.meanFeatures || a.rmse - b.rmse,
  )) {
    if (trial.rmse < (best.at(-1)?.rmse ?? Infinity)) best.push(trial);
  }
  return best;
}

function describe(trial: SearchPoint, unit: ErrorUnit): string {
  const values = NAMES.flatMap((name) => {
    const value = trial[name];
    return typeof value === "number" ? [`${name} ${formatNumber(value)}`] : [];
  });
  return `${unit.say(trial.rmse)}\n${values.join(", ")}`;
}
