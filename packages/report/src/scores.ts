import type { ModelData } from "@slowvary/model";
import { hasDeviance, mention } from "@slowvary/model/core";
import { formatNumber } from "./text.js";

/** How the held-out errors of a tuning are shown. Each is given as the saved `rmse`. */
export interface ErrorUnit {
  readonly title: string;
  /** Its place on an axis. */
  of(rmse: number): number;
  brief(rmse: number): string;
  /** With its name. */
  say(rmse: number): string;
}

export function errorUnit(model: ModelData): ErrorUnit {
  if (!hasDeviance(model)) {
    return {
      title: `Typical error (RMSE) in ${mention(model.target)}`,
      of: (rmse) => rmse,
      brief: (rmse) => formatNumber(rmse),
      say: (rmse) => `RMSE ${formatNumber(rmse, 4)}`,
    };
  }
  // Any score of the same rows gives the mean deviance of which shares are explained.
  const { r2, rmse: known } = model.validation!;
  const whole = known ** 2 / (1 - (r2 ?? 0)) || 1;
  const of = (rmse: number): number => 100 * (1 - rmse ** 2 / whole);
  const brief = (rmse: number): string => `${formatNumber(Number(of(rmse).toFixed(1)))}%`;
  const say = (rmse: number): string => `${brief(rmse)} of the deviance explained`;
  return { title: "Deviance explained, in percent", of, brief, say };
}
