// An effect in words, for the summary, the report and the demo alike.
import { grouped } from "@slowvary/problem";
import type { ModelData } from "../result.js";
import { mention } from "../text.js";
import { changeUnit } from "./change.js";
import { REACH, type Effect } from "./effects.js";
import { wideningWords } from "./family.js";
import { countedVertices, varies, vertexName, where } from "./vertices.js";

/** An effect whose range is less than this share of its size is much the same everywhere. */
const EVEN = 0.1;

/** What the effects below it are of. */
export function effectsCaption(model: ModelData): string {
  const average = varies(model) ? ", on average" : "";
  return `${changeUnit(model).title}${average}, with the other features held fixed`;
}

/** Such as "Peaks near 25: +120 at 25 against 3." and then "Most at hr 17 (+300), least at hr 4 (+5)." */
export function effectWords(model: ModelData, effect: Effect): string[] {
  const { contrast, typical, coefficients } = effect;
  const amount = `${changeUnit(model).say(typical * contrast.span)} ${contrast.words}`;
  const used = coefficients.includes(null) ? `, used ${where(model, coefficients)}` : "";
  const what = contrast.outline ? `${capital(contrast.outline)}: ${amount}` : amount;
  return [
    `${what}${overlap(model, effect)}${used}${goesBothWays(effect) ? ", but it goes both ways" : ""}.`,
    variation(model, effect),
  ].filter(Boolean);
}

/** The weekend cannot change while the weekday is held fixed, so alone its effect would mislead. */
function overlap({ inputs, shapes, support, features }: ModelData, { column }: Effect): string {
  if (!shapes || column.part !== "weekend") return "";
  const d = inputs.columns.findIndex(
    ({ name, part }) => name === column.name && part === "weekday",
  );
  return support.some((used) => used.includes(d)) ? `, on top of ${mention(features[d])}` : "";
}

/** Whether its average hides large effects of either sign. */
function goesBothWays({ coefficients }: Effect): boolean {
  const [down, up] = [-1, 1].map((sign) =>
    coefficients.reduce<number>((most, value) => Math.max(most, sign * (value ?? 0)), 0),
  );
  return 2 * Math.min(down, up) > Math.max(down, up);
}

function capital(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function variation(model: ModelData, { coefficients, contrast, typical }: Effect): string {
  const used = [...coefficients.keys()].filter((t) => coefficients[t] !== null);
  if (!varies(model) || used.length < 2) return "";
  // Counted in the direction of the typical effect.
  const size = (t: number): number => (typical < 0 ? -1 : 1) * coefficients[t]!;
  const most = used.reduce((best, t) => (size(t) > size(best) ? t : best));
  const least = used.reduce((best, t) => (size(t) < size(best) ? t : best));
  if (size(most) - size(least) <= EVEN * size(most)) return "Much the same throughout.";
  const { say, ratio } = changeUnit(model);
  const at = (t: number): string =>
    `${vertexName(model, t)} (${say(coefficients[t]! * contrast.span)})`;
  // "Most" would be the smallest of ratios below 1.
  const [greater, weaker] = ratio ? ["Strongest", "weakest"] : ["Most", "least"];
  const lesser = size(least) < 0 ? "reversed" : weaker;
  return `${greater} at ${at(most)}, ${lesser} at ${at(least)}.`;
}

/** Of the vertices that use it, at how many its 95% interval leaves out 0. */
export function clearCount({ coefficients, errors }: Effect): [clear: number, of: number] {
  const used = [...coefficients.keys()].filter((t) => coefficients[t] !== null);
  const clear = used.filter((t) => Math.abs(coefficients[t]!) > REACH * (errors?.[t] ?? 0));
  return [clear.length, used.length];
}

/** No effect is 0, or as a ratio 1. */
export function clearWords(model: ModelData): string {
  return `clear of ${changeUnit(model).figure(0)}`;
}

/** Such as "clear of 0 at 9 of 24 vertices". Nothing without standard errors. */
export function clarityWords(model: ModelData, effect: Effect): string | undefined {
  if (!effect.errors) return undefined;
  const [clear, of] = clearCount(effect);
  const words = clearWords(model);
  if (clear === 0) return `not ${words}`;
  return clear === of || !varies(model)
    ? words
    : `${words} at ${grouped(clear)} of ${countedVertices(of)}`;
}

/** Such as "chosen in 60% of resampled fits, and rain can take its place". Nothing if it is always chosen. */
export function choiceWords(model: ModelData, { index }: Effect): string | undefined {
  const [share, twin] = [model.stability?.[index] ?? 1, model.twins?.[index] ?? null];
  const parts = [
    share < 1 && `chosen in ${Math.round(100 * share)}% of resampled fits`,
    twin !== null && `${mention(model.features[twin])} can take its place`,
  ];
  return parts.filter(Boolean).join(", and ") || undefined;
}

/** What the standard errors are, and are not. */
export function errorsCaveat(model: ModelData): string {
  const rough = model.approximateErrors ? " are approximate on a graph this large. They" : "";
  const caveat = `The errors${rough} take the chosen features as given, and leave out the doubt in choosing them.`;
  return [caveat, wideningWords(model)].filter(Boolean).join(" ");
}
