import type { ModelData } from "@slowvary/model";
import { countedVertices, effectsOf, formatGap, formWords, gapMeaning } from "@slowvary/model/core";
import { lineOf, listed, meanName, mention, NO_GAP, sharesOneModel } from "@slowvary/model/core";
import {
  PROOF_IS_GIVEN_SHAPES,
  SMALL_GAP,
  varies,
  varyingVerdict,
  vertexNoun,
} from "@slowvary/model/core";
import { devianceScore, devianceWords, formatShare } from "@slowvary/model/core";
import { hasDeviance, predictedWords } from "@slowvary/model/core";
import { counted, type Score } from "@slowvary/problem";
import { extent } from "./effects.js";
import { formatNumber, formatR2, shorten } from "./text.js";

/** Above this, "within" would flatter the proof. */
const WIDE_GAP = 0.05;

/** Four short paragraphs of plain text: what was predicted, how well, from what, and the proof. */
export function sentences(model: ModelData): string[] {
  const given = model.shapes && model.bound !== null && PROOF_IS_GIVEN_SHAPES;
  return [
    [subject(model), formWords(model)],
    [accuracy(model)],
    [mainFeatures(model)],
    [proof(model), given, gapMeaning(model)],
  ].map((parts) => parts.filter(Boolean).join(" "));
}

function subject(model: ModelData): string {
  const { rows, vertices, edges, settings, training } = model;
  const dropped = rows.dropped > 0 ? ` (${formatNumber(rows.dropped)} more had to be dropped)` : "";
  const opening = `The model predicts ${predictedWords(model)}, and was fitted to ${counted(rows.used, "row")}${dropped}.`;
  if (vertices.length === 1) return `${opening} One formula serves all rows.`;
  const groups = `The rows are grouped by ${vertexNoun(model)} into ${countedVertices(vertices.length)}`;
  if (sharesOneModel(model)) {
    return `${opening} ${groups}, but this method gives them all the same formula.`;
  }
  const line = lineOf(model);
  const graph = line ? `on a ${line}` : `in a graph of ${counted(edges.length, "edge")}`;
  const tie =
    edges.length === 0
      ? "None has a neighbour."
      : settings.smooth > 0
        ? `Neighbours ${graph} are kept alike.`
        : `They lie ${graph}, but their coefficients are not smoothed.`;
  const empty = training.rows.filter((count) => count === 0).length;
  const rowless = empty > 0 ? ` ${countedVertices(empty)} had no rows.` : "";
  return `${opening} ${groups}, each with its own formula. ${tie}${rowless}`;
}

function scored(model: ModelData): string {
  if (hasDeviance(model)) return `it has ${devianceScore(model)}`;
  const { r2, rmse } = model.validation ?? model.training;
  return `${r2 === null ? "" : `R² is ${formatR2(r2)} and `}the typical error (RMSE) is ${formatNumber(rmse)}`;
}

function accuracy(model: ModelData): string {
  const { validation, support } = model;
  if (!validation) {
    return (
      "No rows were held out, so how well it predicts new rows is not known. " +
      `On the rows it was fitted to, which flatter it, ${scored(model)}.`
    );
  }
  const { vertexMeans, pooledRidge } = validation;
  const brief = ({ r2, rmse }: Score): string => {
    if (hasDeviance(model)) return r2 === null ? devianceWords({ r2, rmse }) : formatShare(r2);
    return r2 === null ? `RMSE ${formatNumber(rmse)}` : `R² ${formatR2(r2)}`;
  };
  const empty = support.every(({ length }) => length === 0);
  const mean = meanName(model);
  const verdict =
    !empty && validation.rmse >= vertexMeans.rmse
      ? ` So the model predicts no better than ${mean}.`
      : ` ${varyingVerdict(model) ?? ""}`.trimEnd();
  return (
    `On held-out rows, ${scored(model)}. For comparison, ${mean} gives ${brief(vertexMeans)}, ` +
    `and one ridge model with every feature gives ${brief(pooledRidge)}.${verdict}`
  );
}

function mainFeatures(model: ModelData): string {
  const used = effectsOf(model);
  const { features, support, settings } = model;
  const offered = counted(features.length, "feature");
  if (used.length === 0) {
    const constant = varies(model) ? "one number at each vertex" : "one number for all rows";
    return `The model uses none of the ${offered}, so it predicts ${settings.intercept === "none" ? "0" : constant}.`;
  }
  const [least, most] = extent(support.map(({ length }) => length));
  const each =
    least === used.length
      ? ""
      : `, ${least === most ? most : `${least} to ${most}`} at each vertex`;
  const main = listed(used.slice(0, 3).map(({ name }) => mention(name)));
  const mainly = used.length > 3 ? "mostly " : "";
  const what = predictedWords(model) + (hasDeviance(model) ? "," : "");
  return `The model predicts ${what} ${mainly}from ${main}. It uses ${used.length} of ${offered}${each}.`;
}

function proof(model: ModelData): string {
  const { status, gap, settings } = model;
  const stopped = {
    "time-limit": "Time ran out",
    cancelled: "The solve was stopped early",
    "iteration-limit": "The solve ran out of iterations before it converged",
  }[status as string];
  if (gap === null) {
    const reason =
      stopped ??
      (status === "converged"
        ? `The method "${shorten(settings.method)}" converged, but gives no bound`
        : `The method "${shorten(settings.method)}" attempts no proof`);
    return `Nothing was proven. ${reason}${status === "converged" ? "" : ", and a better model may exist"}.`;
  }
  const rivals = `no ${sharesOneModel(model) ? "single formula" : "model"} with the same budgets and weights`;
  const objective = `objective (training ${hasDeviance(model) ? "deviance" : "error"} plus penalties)`;
  const refit =
    settings.refit === null
      ? ""
      : " The proof is of the fit before its coefficients were re-estimated.";
  if (gap <= NO_GAP) return `It is proven optimal: ${rivals} has a lower ${objective}.${refit}`;
  const claim = `${rivals} has an ${objective} more than ${formatGap(gap)} lower.${refit}`;
  if (status === "optimal" && gap <= SMALL_GAP)
    return `It is proven optimal, to a small tolerance: ${claim}`;
  const ending = stopped ?? "The solve stopped at the gap that was asked for";
  return gap > WIDE_GAP
    ? `${ending}, and the proof is weak, so a much better model may exist. All that is proven is that ${claim}`
    : `${ending}, so it is not proven optimal. It is proven that ${claim}`;
}
