import type { ModelData } from "../result.js";
import { listed } from "../text.js";

export const PROOF_IS_GIVEN_SHAPES = "The proof is of the choice of columns, given their shapes.";

/** What was made of the columns and the target, and who chose it. Nothing for a plain fit. */
export function formWords({ settings, inputs }: ModelData): string | undefined {
  const { auto, shapes = "none", calendar, transform } = settings;
  const used = [
    shapes !== "none" && (shapes === "curves" ? "curves" : "straight lines"),
    shapes !== "none" &&
      inputs.columns.some(({ kind, part }) => kind === "text" && !part) &&
      "scores for levels",
    calendar && "calendar terms",
    transform === "log" && "the target's logarithm",
  ].filter((words) => typeof words === "string");
  if (!auto) return used.length > 0 ? `It is fitted with ${listed(used)}.` : undefined;
  const flags = `--shapes ${shapes} --${calendar ? "" : "no-"}calendar --transform ${transform ?? "none"}`;
  return `--auto chose ${used.length > 0 ? listed(used) : "the columns as they are"} (${flags}).`;
}
