// What a change in the model's sum means for the target. All the words and pictures of an effect
// take its units from here.
import type { ModelData } from "../result.js";
import { mention, spokenNumber } from "../text.js";
import { hasDeviance, yesWords } from "./family.js";

export interface ChangeUnit {
  /** Whether a change in the sum is the same change in the target. */
  readonly isPlain: boolean;
  /** "odds ratio" or "rate ratio", if it is one. Then no change is 1, and pictures have a log scale. */
  readonly ratio?: string;
  /** Such as "Change in predicted price, in percent". */
  readonly title: string;
  /** Where a picture puts a change in the sum. It rises with it, and is 0 at 0. */
  of(change: number): number;
  /** The number that stands for it in a table. */
  figure(change: number): number;
  /** A change in the sum, in words: "+12.5%", or "×1.13". */
  say(change: number, digits?: number): string;
}

/** Beyond this, a percentage or a ratio is infinite. */
const LARGEST_LOGARITHM = 700;

export function changeUnit(model: ModelData): ChangeUnit {
  if (hasDeviance(model)) return ratioUnit(model);
  const { target, settings } = model;
  const title = `Change in predicted ${mention(target)}`;
  if (settings.transform !== "log") return { isPlain: true, title, ...shown((sum) => sum, "") };
  const percent = (sum: number): number => 100 * Math.expm1(Math.min(LARGEST_LOGARITHM, sum));
  return { isPlain: false, title: `${title}, in percent`, ...shown(percent, "%") };
}

function shown(of: ChangeUnit["of"], suffix: string): Pick<ChangeUnit, "of" | "figure" | "say"> {
  return {
    of,
    figure: of,
    say: (change, digits) => `${change > 0 ? "+" : ""}${spokenNumber(of(change), digits)}${suffix}`,
  };
}

function ratioUnit(model: ModelData): ChangeUnit {
  const figure = (change: number): number => Math.exp(Math.min(LARGEST_LOGARITHM, change));
  // 1.004 must not read as 1.
  const more = (change: number): number =>
    Math.max(0, Math.min(4, Math.floor(-Math.log10(Math.abs(change))) - 1));
  return {
    isPlain: false,
    ...(model.outcomes
      ? { ratio: "odds ratio", title: `Odds ratio that ${yesWords(model)}` }
      : { ratio: "rate ratio", title: `Rate ratio of ${mention(model.target)}` }),
    of: (change) => change,
    figure,
    say: (change, digits = 3) => `×${spokenNumber(figure(change), digits + more(change))}`,
  };
}
