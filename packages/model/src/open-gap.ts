// What the summary, the report and the demo say of a gap that is still open.
import { hasDeviance } from "./explain/family.js";
import { NO_GAP, SMALL_GAP } from "./gap.js";
import { sharesOneModel, type ModelData } from "./result.js";

const MOST_DECIMALS = 4;

function isOpen({ status, gap }: ModelData): boolean {
  return gap !== null && gap > (status === "optimal" ? SMALL_GAP : NO_GAP);
}

/**
 * The objective and the bound, as shares of the target's variation or deviance. The bound holds for the error
 * plus the penalties and says nothing of the error alone, so neither share is an R².
 */
export function gapMeaning(model: ModelData): string | undefined {
  const { objective, bound, totalSquares, settings, training, vertices } = model;
  if (!isOpen(model) || bound === null || !totalSquares) return undefined;
  const [own, most] = [objective, bound].map((cost) => 100 * (1 - cost / totalSquares));
  // Enough to tell the two apart, each rounded away from the other.
  const decimals = Math.min(MOST_DECIMALS, Math.max(1, Math.ceil(-Math.log10(most - own))));
  const percent = (value: number, round: (x: number) => number): string =>
    `${(round(value * 10 ** decimals) / 10 ** decimals).toFixed(decimals)}%`;

  const within = settings.scale === "vertex" && vertices.length > 1;
  const [variation, score] = hasDeviance(model)
    ? ["the deviance in the training rows", "The deviance explained"]
    : [
        within
          ? "the variation within vertices, each in its own scale"
          : "the variation in the training rows",
        "R²",
      ];
  const rival =
    (sharesOneModel(model) ? "single formula" : "model") +
    " of this size" +
    (settings.include.length > 0 ? " with the included features" : "");
  const ceiling =
    bound > 0
      ? `no ${rival} can explain more than ${percent(most, Math.ceil)}`
      : "the bound sets no limit yet on what another could explain";
  const refitted = settings.refit !== null;
  const claim =
    `With the penalties counted as error, this model${refitted ? ", before its refit," : ""} ` +
    `explains ${percent(own, Math.floor)} of ${variation}, and ${ceiling}.`;
  const exceeded = 100 * (training.r2 ?? 0) > most;
  return exceeded ? `${claim} ${score} counts no penalties, so it can be higher.` : claim;
}

/** Each change that can narrow a gap, as the command asks for it. */
const REMEDIES = {
  gap: "a smaller --gap",
  method: "--method exact",
  timeLimit: "a longer --time-limit",
  ridge: "a heavier --ridge",
  refit: "a heavier --ridge with a light --refit",
  local: "a smaller --local",
  changes: "--changes 0",
  features: "fewer features",
};

/** The changes that could narrow this model's gap. A page has its own `words` for them. */
export function gapAdvice(model: ModelData, words = REMEDIES): string | undefined {
  if (!isOpen(model)) return undefined;
  const { status, settings, features, edges } = model;
  if (status === "optimal") return `To narrow the gap, ask for ${words.gap}.`;
  const [local, global] = [settings.local ?? 0, settings.global ?? 0];
  const supportsDiffer =
    !sharesOneModel(model) && edges.length > 0 && (settings.changes ?? 0) > 0 && global > local;
  const remedies = [
    settings.method === "cutplane" && words.method,
    status === "time-limit" && words.timeLimit,
    settings.refit === null ? words.refit : words.ridge,
    local > Math.max(1, settings.include.length) && words.local,
    supportsDiffer && words.changes,
    features.length > local && words.features,
  ].filter((remedy) => remedy !== false);
  return `To narrow the gap, try ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(remedies)}.`;
}
