import type { ModelData } from "@slowvary/model";
import { counted, printable } from "@slowvary/problem";
import type { Canvas, Child } from "../drawing/canvas.js";
import { positionsOf } from "../drawing/positions.js";
import * as pictures from "../pictures/index.js";
import { gapPicture } from "../pictures/progress.js";
import { chosenTrial } from "../pictures/size-against-error.js";
import { formatNumber, shorten } from "../text.js";
import { lineOf, varies, vertexNoun } from "../vertices.js";
import { recipeOf } from "./command.js";
import { coefficientTable, settingsTable } from "./tables.js";

/** A heading and what follows it, where a string is a paragraph. Without content, it is left out. */
export type Section = readonly [heading: string, ...content: Child[]];

export function sectionsOf(canvas: Canvas, model: ModelData): Section[] {
  const several = varies(model);
  const warnings = model.warnings.map((text) => canvas.element("li", [printable(text)]));
  return [
    [
      several ? "Which features matter where" : "Which features matter",
      pictures.heatMap(model, canvas),
    ],
    [`The main features ${setting(model)}`, several && pictures.featurePictures(model, canvas)],
    ["Coefficients, in the data's own units", coefficientTable(canvas, model)],
    ["Where features enter and leave", several && changes(canvas, model)],
    [`The fit by ${vertexNoun(model)}`, pictures.vertexFit(model, canvas)],
    ["Size against held-out error", ...tuning(canvas, model)],
    [
      model.bound === null ? "The objective over time" : "The objective and its bound over time",
      ...progress(canvas, model),
    ],
    ["Settings", settingsTable(canvas, model)],
    ["Warnings", warnings.length > 0 ? canvas.element("ul", warnings) : "None."],
    ["To reproduce the model", ...reproduction(canvas, model)],
  ];
}

function setting(model: ModelData): string {
  const positions = positionsOf(model);
  if (positions) return positions.kind === "force" ? "on the graph" : "on the map";
  const line = lineOf(model);
  return line ? `along the ${line}` : `by ${vertexNoun(model)}`;
}

function changes(canvas: Canvas, model: ModelData): Child {
  const used = model.support.some(({ length }) => length > 0);
  return (
    used &&
    (pictures.supportChanges(model, canvas) ?? "Nowhere: every vertex uses the same features.")
  );
}

function tuning(canvas: Canvas, model: ModelData): Child[] {
  if (!model.validation) return ["Nothing was tuned, so no rows were held out."];
  const { split, folds, search, rmse, standIn } = model.validation;
  const how = `${printable(split)}${folds > 1 ? `, in ${folds} folds` : ""}`;
  const own = chosenTrial(model)?.rmse ?? rmse;
  const by = standIn
    ? `, with "${shorten(standIn)}" standing in for "${shorten(model.settings.method)}"`
    : "";
  const remarks = [
    `The tuning made ${counted(search.length, "trial")} of the settings${by}. Held out: ${how}.`,
    search.some((trial) => trial.rmse < own) &&
      "It chose the smallest model that predicts about as well as the best.",
    Math.abs(own - rmse) > 0.01 * rmse &&
      `Its trial had an error of ${formatNumber(own)}, but fitted afresh it has ${formatNumber(rmse)}.`,
    "The same rows chose the settings, so the chosen error is a little optimistic.",
  ];
  return [remarks.filter(Boolean).join(" "), pictures.sizeAgainstError(model, canvas)];
}

function progress(canvas: Canvas, { history, bound }: ModelData): Child[] {
  const picture = pictures.progressPicture(history, canvas);
  if (!picture) {
    return [
      history ? "The solve ended before there was a course to draw." : "It was not recorded.",
    ];
  }
  return [
    bound === null
      ? "Lower is better. Without a bound, how much lower it could go is not proven."
      : "The best possible model lies between the two lines. Where they meet, the proof is complete.",
    picture,
    gapPicture(history!, canvas),
  ];
}

function reproduction(canvas: Canvas, model: ModelData): Child[] {
  const { notes, command, withTuning } = recipeOf(model);
  const code = (text: string): Element => canvas.element("pre", [printableLines(text)]);
  return [
    notes.join(" "),
    code(command),
    withTuning && "Or, to repeat the tuning and its held-out figures too:",
    withTuning && code(withTuning),
  ];
}

function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}
