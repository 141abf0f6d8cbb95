// What a change in the model's sum means for the target. All the words and pictures of an effect
// take its units from here.
import type { ModelData } from "../result.js";
import { mention, spokenNumber } from "../text.js";

export interface ChangeUnit {
  /** Whether a change in the sum is the same change in the target. */
  readonly isPlain: boolean;
  /** Such as "Change in predicted price, in percent". */
  readonly title: string;
  /** The number that is shown for a change in the sum. It rises with it, and is 0 at 0. */
  of(change: number): number;
  /** A change in the sum, in words: "+12.5%". */
  say(change: number, digits?: number): string;
}

/** Beyond this, a percentage is infinite. */
const LARGEST_LOGARITHM = 700;

export function changeUnit({ target, settings }: ModelData): ChangeUnit {
  const title = `Change in predicted ${mention(target)}`;
  if (settings.transform !== "log") return { isPlain: true, title, ...shown((sum) => sum, "") };
  const percent = (sum: number): number => 100 * Math.expm1(Math.min(LARGEST_LOGARITHM, sum));
  return { isPlain: false, title: `${title}, in percent`, ...shown(percent, "%") };
}

function shown(of: ChangeUnit["of"], suffix: string): Pick<ChangeUnit, "of" | "say"> {
  return {
    of,
    say: (change, digits) => `${change > 0 ? "+" : ""}${spokenNumber(of(change), digits)}${suffix}`,
  };
}
