import { flagOf } from "@slowvary/options";
import { counted, type Score, type Validation } from "@slowvary/problem";
import { sharesOneModel, type ModelData } from "./result.js";
import { formatNumber, formatR2, formatScore } from "./text.js";

/** The summary's lines on tuning, each with its label. */
export function validationFacts(model: ModelData): [string, string][] {
  const { validation, settings, edges, vertices } = model;
  if (!validation) return [];
  const { split, folds, search, standIn } = validation;
  const varies = !sharesOneModel(model);
  const names = [
    "local",
    ...(varies && vertices.length > 1 ? ["global"] : []),
    ...(varies && edges.length > 0 ? ["changes", "ridge", "smooth", "interceptSmooth"] : ["ridge"]),
    "lasso",
    "refit",
  ];
  const chosen = names.flatMap((name) => {
    const value = settings[name as "lasso" | "refit"] ?? null;
    return value === null ? [] : [`${flagOf(name)} ${value}`];
  });
  const how = folds > 1 ? `${split}, in ${folds} folds` : split;
  const by = standIn ? `, with ${standIn} standing in for ${settings.method}` : "";
  return [
    [
      "Tested",
      `${formatScore(validation)} on held-out rows (${how}). ${comparison(model, validation)}`,
    ],
    ["Tuned", `${chosen.join(" ")}, from ${counted(search.length, "trial")}${by}`],
  ];
}

function comparison(model: ModelData, validation: Validation): string {
  const { vertices, support } = model;
  const brief = ({ r2, rmse }: Score): string =>
    r2 === null ? `RMSE ${formatNumber(rmse, 4)}` : formatR2(r2);
  const several = vertices.length > 1 && !sharesOneModel(model);
  const sentences = [
    `${several ? "Each vertex's mean" : "The mean"} gives ${brief(validation.vertexMeans)}, and one ridge model on ` +
      `all features${several ? " for all vertices" : ""} ${brief(validation.pooledRidge)}.`,
  ];
  if (support.every(({ length }) => length === 0)) {
    sentences.push("No feature helped to predict held-out rows, so the model has none.");
  } else if (several && !validation.varyingHelped) {
    sentences.push(
      "Letting the coefficients vary did not help: that one model predicts about as well, or better.",
    );
  }
  return sentences.join(" ");
}
