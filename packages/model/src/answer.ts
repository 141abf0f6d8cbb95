// The summary's opening: how well the model predicts, and what matters.
import { counted } from "@slowvary/problem";
import { choiceWords, clarityWords, clearCount, clearWords } from "./explain/effect-words.js";
import { effectsCaption, effectWords, errorsCaveat } from "./explain/effect-words.js";
import type { Effect } from "./explain/effects.js";
import { devianceScore, hasDeviance, predictedWords } from "./explain/family.js";
import type { ModelData } from "./result.js";
import { formatR2, listed, mention, padded, shorten, spokenNumber, widest, wrap } from "./text.js";

/** The answer must not scroll out of a terminal by itself. */
const MOST_TOLD = 10;
const MOST_LINES = 21;
/** A longer name has a line of its own. */
const WIDEST_NAME = 22;

export function accuracy(model: ModelData): string {
  const { validation, training } = model;
  const { r2, rmse } = validation ?? training;
  const score = hasDeviance(model)
    ? devianceScore(model)
    : `${r2 === null ? "" : `${formatR2(r2)} and `}a typical error of ${spokenNumber(rmse)}`;
  const subject = hasDeviance(model) ? `The model gives ${predictedWords(model)}. It` : "It";
  return validation
    ? `${subject} predicts held-out rows with ${score}.`
    : `${subject} fits its own rows with ${score}; none were held out.`;
}

/** The first features, as many as can be told briefly. */
export function toldOf(model: ModelData, effects: readonly Effect[], width: number): Effect[] {
  const told = effects.slice(0, MOST_TOLD);
  while (told.length > 1 && linesOf(model, told, width).length > MOST_LINES) told.pop();
  return told;
}

function linesOf(model: ModelData, told: readonly Effect[], width: number): string[] {
  const names = told.map(({ name }) => shorten(name, width - 2));
  const most = Math.min(WIDEST_NAME, width / 3);
  const column = widest(["", ...names.filter((name) => widest([name]) <= most)]) + 4;
  return told.flatMap((effect, k) => {
    const label = `  ${names[k]}`;
    const fits = widest([label]) + 2 <= column;
    const words = wrap(
      padded(fits ? label : "", column),
      effectWords(model, effect).join(" "),
      width,
    );
    return fits ? words : [label, ...words];
  });
}

/** The effects that are told, in words, and the names of the others. */
export function whatMatters(
  model: ModelData,
  effects: readonly Effect[],
  told: readonly Effect[],
  width: number,
): string[] {
  if (told.length === 0) return [];
  const others = effects.slice(told.length).map(({ name }) => mention(name, 28));
  return [
    ...wrap("", `What matters, most first. ${effectsCaption(model)}:`, width),
    ...linesOf(model, told, width),
    ...(others.length > 0 ? wrap("  ", `Then ${listed(others, 6)}.`, width) : []),
  ];
}

/** The doubts about the features that were told, with the summary's label. */
export function doubtFacts(model: ModelData, told: readonly Effect[]): [string, string][] {
  if (told.length === 0 || !(model.standardErrors || model.stability)) return [];
  const doubts = told.flatMap((effect) => {
    const [clear, of] = clearCount(effect);
    const words = [2 * clear < of && clarityWords(model, effect), choiceWords(model, effect)];
    const known = words.filter(Boolean);
    return known.length > 0 ? [`${mention(effect.name)}: ${known.join("; ")}.`] : [];
  });
  const firm = [
    model.standardErrors &&
      `${clearWords(model)}${model.vertices.length > 1 ? " at most vertices" : ""}`,
    model.stability && "chosen by every resampled fit",
  ].filter(Boolean);
  const rest = told.length - doubts.length;
  const subject =
    doubts.length > 0
      ? `The other ${rest > 1 ? `${counted(rest, "effect")} above are` : "effect above is"}`
      : "Each effect above is";
  const sentences = [
    ...doubts,
    rest > 0 && `${subject} ${firm.join(", and ")}.`,
    model.standardErrors && errorsCaveat(model),
  ];
  return [["Sure", sentences.filter(Boolean).join(" ")]];
}
