import { formatGrouping } from "@slowvary/graphs";
import { budgetsUsed, counted, grouped } from "@slowvary/problem";
import { isOfMatrices } from "@slowvary/statistics";
import { accuracy, doubtFacts, toldOf, whatMatters } from "./answer.js";
import { coefficientTable } from "./coefficient-table.js";
import { effectsOf } from "./explain/effects.js";
import { hasDeviance } from "./explain/family.js";
import { formWords, PROOF_IS_GIVEN_SHAPES } from "./explain/form-words.js";
import { formatGap, NO_GAP, SMALL_GAP } from "./gap.js";
import { gapAdvice, gapMeaning } from "./open-gap.js";
import { sharesOneModel, type ModelData } from "./result.js";
import { formatNumber, wrap } from "./text.js";
import { scoreWords, validationFacts } from "./validation-facts.js";

/** The answer, then each vertex's numbers, then how the model came about. */
export function summaryOf(model: ModelData, width: number): string {
  const { by } = model.inputs;
  const grouping = by ? formatGrouping(by) : "";
  const effects = effectsOf(model);
  const told = toldOf(model, effects, width);
  const form =
    formWords(model) ??
    (model.inputs.origin && !isOfMatrices(model.inputs.origin) ? autoHint(model) : undefined);
  const facts: [string, string][] = [
    ["Uses", usage(model)],
    ...(form ? [["Form", form] as [string, string]] : []),
    ...doubtFacts(model, told),
    ...validationFacts(model),
    ["Fit", fit(model)],
    [
      "Proof",
      model.shapes && model.bound !== null
        ? `${proof(model)}. ${PROOF_IS_GIVEN_SHAPES}`
        : proof(model),
    ],
    ...gapFacts(model),
    ["Time", time(model)],
  ];
  const blocks = [
    [headline(model, grouping), accuracy(model)].flatMap((text) => wrap("", text, width)),
    whatMatters(model, effects, told, width),
    coefficientTable(model, effects, grouping, width),
    facts.flatMap(([label, text]) => wrap(label.padEnd(7), text, width)),
  ];
  return blocks
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function autoHint(model: ModelData): string {
  if (!hasDeviance(model))
    return "Linear. --auto also tries curves, calendar terms and a logarithm.";
  const link = model.outcomes ? "log-odds" : "rate's logarithm";
  return `Linear in the ${link}. --auto also tries curves and calendar terms.`;
}

function headline(
  { target, vertices, edges, rows, settings }: ModelData,
  grouping: string,
): string {
  const data =
    counted(rows.used, "row") + (rows.dropped > 0 ? ` (${grouped(rows.dropped)} dropped)` : "");
  if (!grouping) return `${target}, from ${data}`;
  const shaped = settings.graph === "chain" || settings.graph === "cycle";
  const graph = shaped ? `on a ${settings.graph}` : `and ${counted(edges.length, "edge")}`;
  return `${target} by ${grouping}, from ${data}: ${counted(vertices.length, "vertex", "vertices")} ${graph}`;
}

function usage({ vertices, edges, support, features }: ModelData): string {
  const { local, global, changes } = budgetsUsed({ edges }, support);
  const overall = `${global || "none"} of ${counted(features.length, "feature")}`;
  if (global === 0 || vertices.length === 1) return overall;
  return `${overall}, at most ${local} a vertex, with ${counted(changes, "change")} between neighbours`;
}

function fit(model: ModelData): string {
  return `${scoreWords(model, model.training)} on the training rows`;
}

function proof(model: ModelData): string {
  const { status, objective, bound, gap, settings } = model;
  const stopped = { "time-limit": "time ran out", cancelled: "cancelled" }[status as string];
  const value = `objective ${formatNumber(objective, 7)}`;
  if (status === "converged") return `none, but the convex solver converged (${value})`;
  if (status === "iteration-limit")
    return `none: not converged after ${counted(settings.maxIterations ?? 0, "iteration")} (${value})`;
  if (bound === null || gap === null) {
    return `${stopped ? `none: ${stopped}` : "none attempted"} (${value})`;
  }
  const figures = `(${value}, bound ${formatNumber(bound, 7)})`;
  const among = sharesOneModel(model) ? " as one model for all vertices" : "";
  if (gap <= NO_GAP) return `optimal${among} ${figures}`;
  if (!stopped && gap <= SMALL_GAP)
    return `optimal${among}, to within ${formatGap(gap)} ${figures}`;
  return `within ${formatGap(gap)} of the best possible${among}${stopped ? `; ${stopped}` : ""} ${figures}`;
}

function gapFacts(model: ModelData): [string, string][] {
  const text = [gapMeaning(model), gapAdvice(model)].filter(Boolean).join(" ");
  return text ? [["Gap", text]] : [];
}

function time({ seconds, cuts }: ModelData): string {
  const tuning = seconds.tune > 0 ? `${seconds.tune.toFixed(2)} s tuning, ` : "";
  const spent = `${seconds.read.toFixed(2)} s reading, ${tuning}${seconds.solve.toFixed(2)} s solving`;
  return cuts
    ? `${spent}; ${counted(cuts.count, "cut")}, ${formatNumber(1000 * cuts.secondsEach)} ms each`
    : spent;
}
