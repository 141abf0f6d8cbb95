import { flagOf } from "@slowvary/options";
import { counted, type Score, type Validation } from "@slowvary/problem";
import { devianceWords, formatShare, hasDeviance } from "./explain/family.js";
import { sharesOneModel, type ModelData } from "./result.js";
import { formatR2, formatScore } from "./text.js";

export function scoreWords(model: ModelData, score: Score): string {
  return hasDeviance(model) ? devianceWords(score) : formatScore(score);
}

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
      `${scoreWords(model, validation)} on held-out rows (${how}). ${comparison(model, validation)}`,
    ],
    ["Tuned", `${chosen.join(" ")}, from ${counted(search.length, "trial")}${by}`],
  ];
}

function comparison(model: ModelData, validation: Validation): string {
  const { vertices, support } = model;
  const brief = (score: Score): string =>
    score.r2 === null
      ? scoreWords(model, score)
      : (hasDeviance(model) ? formatShare : formatR2)(score.r2);
  const several = vertices.length > 1 && !sharesOneModel(model);
  const sentences = [
    `${several ? "Each vertex's mean" : "The mean"} gives ${brief(validation.vertexMeans)}, and one ridge model on ` +
      `all features${several ? " for all vertices" : ""} ${brief(validation.pooledRidge)}.`,
  ];
  if (support.every(({ length }) => length === 0)) {
    sentences.push("No feature helped to predict held-out rows, so the model has none.");
  }
  const verdict = varyingVerdict(model);
  return [...sentences, ...(verdict ? [verdict] : [])].join(" ");
}

/** Scores are about the same within this share of the squared error, and this much of R². */
const [SAME_ERROR, SAME_R2] = [0.03, 0.005];

/**
 * A sentence to follow the figures of the model and of the one ridge model, unless varying plainly
 * helped. It rests on those figures, since older models' `varyingHelped` may be at odds with them.
 */
export function varyingVerdict(model: ModelData): string | undefined {
  const { validation, vertices, support } = model;
  if (!validation || validation.varyingHelped || vertices.length < 2) return undefined;
  if (sharesOneModel(model) || support.every(({ length }) => length === 0)) return undefined;
  const { r2, rmse, pooledRidge } = validation;
  const loss = pooledRidge.rmse === rmse ? 0 : (pooledRidge.rmse / rmse) ** 2 - 1;
  const lead = (r2 ?? 0) - (pooledRidge.r2 ?? 0);
  if (loss > SAME_ERROR) return undefined;
  if (lead > SAME_R2) return "Letting the coefficients vary helped only a little.";
  const better = r2 === null ? loss < -SAME_ERROR : lead < -SAME_R2;
  return `Letting the coefficients vary did not help: that one model predicts ${better ? "better" : "about as well"}.`;
}
