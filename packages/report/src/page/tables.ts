import type { ModelData } from "@slowvary/model";
import {
  countedVertices,
  formatGap,
  formatShare,
  hasDeviance,
  predictedWords,
  varies,
} from "@slowvary/model/core";
import { flagOf } from "@slowvary/options";
import { isOfMatrices, type Origin } from "@slowvary/statistics";
import { budgetsUsed, counted, createGraph, printable, type Chosen } from "@slowvary/problem";
import type { Canvas, Child } from "../drawing/canvas.js";
import { formatNumber, formatR2 } from "../text.js";

/** A cell is a text, or several parts. */
type Row = readonly (string | readonly Child[])[];
type Tunable = keyof Chosen;

/** In a box that scrolls sideways on a narrow screen. */
export function table(canvas: Canvas, kind: string, head: Row, rows: readonly Row[]): Element {
  const line = (tag: string, cells: Row): Element =>
    canvas.element(
      "tr",
      cells.map((cell) => canvas.element(tag, typeof cell === "string" ? [printable(cell)] : cell)),
    );
  const body = rows.map((row) => line("td", row));
  const element = canvas.element("table", [
    canvas.element("thead", [line("th", head)]),
    canvas.element("tbody", body),
  ]);
  const box = canvas.element("div", [element]);
  box.className = `table ${kind}`;
  return box;
}

/** What `auto` compared. Null if it had nothing to compare. */
export function formsTable(canvas: Canvas, model: ModelData): Element | null {
  const { validation, settings } = model;
  const [name, format] = hasDeviance(model)
    ? ["deviance explained", formatShare]
    : ["R²", formatR2];
  const forms = validation?.forms ?? [];
  if (forms.length < 2) return null;
  const rows = forms.map(({ shapes, calendar, transform, features, r2 }) => {
    const isChosen =
      shapes === settings.shapes &&
      calendar === settings.calendar &&
      transform === settings.transform;
    const score = `${r2 === null ? "" : format(r2)}${isChosen ? " (chosen)" : ""}`;
    return [shapes, calendar ? "yes" : "no", transform, formatNumber(features), score];
  });
  return table(
    canvas,
    "forms",
    ["Shapes", "Calendar", "Transform", "Features", `Held-out ${name}, roughly tuned`],
    rows,
  );
}

const SCALES = {
  global: "by standard deviations over all rows",
  vertex: "by standard deviations within each vertex",
  none: "the data's own units",
};
const INTERCEPTS = {
  vertex: "a free one at each vertex",
  smooth: "one at each vertex, smoothed over the graph",
  none: "no intercept",
};

export function settingsTable(canvas: Canvas, model: ModelData): Element {
  const head = ["Setting", "Value", "Meaning"];
  return table(canvas, "settings", head, [...problemRows(model), ...solveRows(model)]);
}

function problemRows(model: ModelData): Row[] {
  const { settings, vertices, edges, support, validation, inputs } = model;
  const { graph, scale, intercept, include, lasso } = settings;
  const used = budgetsUsed(createGraph(vertices.length, edges), support);
  const several = varies(model);
  const joined = several && edges.length > 0;
  const isTuned = (name: Tunable): boolean =>
    validation !== null && inputs.origin && !isOfMatrices(inputs.origin)
      ? givenFor(name, inputs.origin.options)?.length !== 1
      : new Set(validation?.search.map((trial) => trial[name])).size > 1;
  const row = (name: Tunable, value: number | null | undefined, meaning: string): Row[] =>
    typeof value === "number"
      ? [
          [
            flagOf(name).slice(2),
            formatNumber(value, 6) + (isTuned(name) ? " (tuned)" : ""),
            meaning,
          ],
        ]
      : [];
  const most = several ? "the most features at one vertex" : "the most features";
  const differences = lasso === undefined ? "squared differences" : "the norm of differences";
  return [
    ...(vertices.length > 1
      ? [
          [
            "graph",
            graph === "edges" ? "as given" : graph,
            `${countedVertices(vertices.length)}, ${counted(edges.length, "edge")}`,
          ],
        ]
      : []),
    ...row("local", settings.local, `${most}; ${used.local} used`),
    ...row("global", several ? settings.global : null, `the most in all; ${used.global} used`),
    ...row(
      "changes",
      joined ? settings.changes : null,
      `the most times a feature enters or leaves along an edge; ${used.changes} used`,
    ),
    ...row("ridge", settings.ridge, "the weight on squared coefficients"),
    ...row(
      "smooth",
      joined ? settings.smooth : null,
      `the weight on ${differences} between neighbours`,
    ),
    ...row(
      "interceptSmooth",
      joined ? (settings.interceptSmooth ?? null) : null,
      "the same for the intercept",
    ),
    ...row("lasso", lasso, "the weight on absolute coefficients"),
    ...(settings.refit === null
      ? []
      : [["refit", formatNumber(settings.refit, 6), "the ridge weight of the final estimate"]]),
    ...(include.length > 0 ? [["include", include.join(", "), "used at every vertex"]] : []),
    ...(hasDeviance(model)
      ? [["family", settings.family!, `the model gives ${predictedWords(model)}`]]
      : []),
    ...formRows(model),
    ["scale", scale, SCALES[scale]],
    ["intercept", intercept, several || intercept === "none" ? INTERCEPTS[intercept] : "just one"],
  ];
}

function formRows({ settings }: ModelData): Row[] {
  const { auto = false, shapes = "none", calendar = false, transform = "none" } = settings;
  const rows = [
    ["shapes", shapes, "what is learned of each column before its coefficient"],
    ["calendar", calendar ? "yes" : "no", "terms from the parts of each date"],
    ["transform", transform, "what is done to the target before it is fitted"],
  ];
  return rows.filter(([, value]) => auto || (value !== "none" && value !== "no"));
}

/** An intercept's weight that is left out follows `smooth`. */
function givenFor(name: Tunable, options: Origin["options"]): readonly unknown[] | undefined {
  return options[name] ?? (name === "interceptSmooth" ? options.smooth : undefined);
}

function solveRows(model: ModelData): Row[] {
  const { settings, status, objective, bound, gap, seconds } = model;
  const loss = hasDeviance(model) ? "deviance" : "error";
  const { method, backend, timeLimit, maxIterations } = settings;
  const limits = [
    ...(bound === null ? [] : [`backend ${backend}`, `gap asked for ${formatGap(settings.gap)}`]),
    ...(maxIterations ? [`at most ${counted(maxIterations, "iteration")}`] : []),
    timeLimit === null ? "no time limit" : `time limit ${formatNumber(timeLimit)} s`,
  ];
  const time = (value: number): string => `${value.toFixed(2)} s`;
  const tuning = seconds.tune > 0 ? `, ${time(seconds.tune)} tuning` : "";
  return [
    ["method", method, limits.join(", ")],
    [
      "status",
      status,
      `after ${time(seconds.read)} reading${tuning} and ${time(seconds.solve)} solving`,
    ],
    [
      "objective",
      formatNumber(objective, 7),
      `training ${loss} plus penalties, of the scaled data`,
    ],
    ...(bound === null || gap === null
      ? []
      : [["bound", formatNumber(bound, 7), `no objective is lower; the gap is ${formatGap(gap)}`]]),
  ];
}
