import type { ModelData } from "@slowvary/model";
import { gapAdvice, hasDeviance, lineOf, varies, vertexNoun } from "@slowvary/model/core";
import { counted, printable } from "@slowvary/problem";
import type { Canvas, Child, PictureOptions } from "../drawing/canvas.js";
import { positionsOf } from "../drawing/positions.js";
import * as pictures from "../pictures/index.js";
import { gapPicture } from "../pictures/progress.js";
import { chosenTrial } from "../pictures/size-against-error.js";
import { errorUnit } from "../scores.js";
import { shorten } from "../text.js";
import { sentences } from "../sentences.js";
import { vertexTables, whatMatters } from "./answer.js";
import { recipeOf } from "./command.js";
import { PHONE_WIDTH } from "./style.js";
import { formsTable, settingsTable } from "./tables.js";

/** A heading and what follows it, where a string is a paragraph. Without content, it is left out. */
export type Section = readonly [heading: string, ...content: Child[]];

/** With more vertices, a heat map's columns say less than the maps do. */
const MOST_COLUMNS = 120;
/** With more, a second copy of a picture weighs too much. */
const MOST_REDRAWN = 200;

type Picture = (options: PictureOptions) => Element | null;

/** The answer first, then the evidence for it, and last how the model came about. */
export function sectionsOf(canvas: Canvas, model: ModelData): Section[] {
  const several = varies(model);
  const T = model.vertices.length;
  const warnings = model.warnings.map((text) =>
    canvas.element("li", canvas.prose(printable(text))),
  );
  const drawn = (picture: (model: ModelData, options: PictureOptions) => Element | null): Child => {
    const draw: Picture = (options) => picture(model, options);
    return T > MOST_REDRAWN ? draw(canvas) : atBothWidths(canvas, draw);
  };
  const [subject, , , proof] = sentences(model);
  const isMapped = T > MOST_COLUMNS && positionsOf(model) !== null;
  return [
    ["What matters", whatMatters(model, canvas)],
    ["Warnings", warnings.length > 0 && canvas.element("ul", warnings)],
    [
      several ? "Which features matter where" : "The effects side by side",
      !isMapped && drawn(pictures.heatMap),
    ],
    [`The baseline ${setting(model)}`, drawn(pictures.baselinePicture)],
    [
      several ? `The main features ${setting(model)}` : "The shapes",
      pictures.featurePictures(model, canvas),
    ],
    ["Where features enter and leave", several && drawn(pictures.supportChanges)],
    [
      "How well it predicts",
      scoreGloss(model),
      atBothWidths(canvas, (options) => pictures.actualAgainstPredicted(model, options)),
      drawn(pictures.vertexFit),
    ],
    [T > 1 ? `The numbers by ${vertexNoun(model)}` : "The numbers", ...vertexTables(canvas, model)],
    ["How it was fitted", subject, formsTable(canvas, model), ...tuning(canvas, model)],
    ["What is proven", proof, gapAdvice(model), ...progress(canvas, model)],
    ["Settings", settingsTable(canvas, model)],
    ["To reproduce the model", ...reproduction(canvas, model)],
  ];
}

/** Shrunk to a phone, a picture's labels could not be read, and the page has no script to redraw it. */
function atBothWidths(canvas: Canvas, draw: Picture): Element | null {
  const wide = draw(canvas);
  if (!wide) return null;
  const narrow = draw({ document: canvas.document, width: PHONE_WIDTH })!;
  [wide.className, narrow.className] = ["wide", "narrow"];
  const both = canvas.element("div", [wide, narrow]);
  both.className = "picture";
  return both;
}

function scoreGloss(model: ModelData): Child {
  if (!hasDeviance(model)) return null;
  const deviance =
    "The deviance explained is 0% for one rate for all rows, and 100% for perfect predictions.";
  return model.training.residuals?.auc === undefined
    ? deviance
    : `${deviance} The AUC is how often a yes is given a higher chance than a no: 0.5 is guessing.`;
}

function setting(model: ModelData): string {
  const positions = positionsOf(model);
  if (positions) return positions.kind === "force" ? "on the graph" : "on the map";
  const line = lineOf(model);
  return line ? `along the ${line}` : `by ${vertexNoun(model)}`;
}

function tuning(canvas: Canvas, model: ModelData): Child[] {
  if (!model.validation) return [];
  const { split, folds, search, rmse, standIn } = model.validation;
  const how = `${printable(split)}${folds > 1 ? `, in ${folds} folds` : ""}`;
  const own = chosenTrial(model)?.rmse ?? rmse;
  const by = standIn
    ? `, with "${shorten(standIn)}" standing in for "${shorten(model.settings.method)}"`
    : "";
  const { say, brief } = errorUnit(model);
  const remarks = [
    `The tuning made ${counted(search.length, "trial")} of the settings${by}. Held out: ${how}.`,
    search.some((trial) => trial.rmse < own) &&
      "It chose the smallest model that predicts about as well as the best.",
    Math.abs(own - rmse) > 0.01 * rmse &&
      `Its trial had ${say(own)}, but fitted afresh it has ${brief(rmse)}.`,
    "The same rows chose the settings, so the chosen score is a little optimistic.",
  ];
  return [
    remarks.filter(Boolean).join(" "),
    atBothWidths(canvas, (options) => pictures.sizeAgainstError(model, options)),
  ];
}

function progress(canvas: Canvas, { history, bound }: ModelData): Child[] {
  const picture = atBothWidths(canvas, (options) => pictures.progressPicture(history, options));
  if (!picture) return [];
  return [
    bound === null
      ? "Lower is better. Without a bound, how much lower it could go is not proven."
      : "The best possible model lies between the two lines. Where they meet, the proof is complete.",
    picture,
    atBothWidths(canvas, (options) => gapPicture(history!, options)),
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
