import { METHOD_NAMES, type Checked } from "@slowvary/options";
import { InputError, quote } from "@slowvary/problem";
import type { Methods } from "../methods/index.js";

/** Refuses what cannot go with the family, before any row is read. */
export function checkFamily(methods: Methods, checked: Checked): void {
  const { family = "gaussian", method, auto, transform, exposure, positive } = checked;
  const refuse = (option: string, text: string): InputError =>
    new InputError(text, { code: "conflicting-options", option });
  if (exposure !== undefined && family !== "poisson")
    throw refuse("exposure", "--exposure is for counts, so add --family poisson.");
  if (positive !== undefined && family !== "binomial" && !(auto && !checked.family))
    throw refuse("positive", "--positive is for a yes-or-no target, so add --family binomial.");
  if (family === "gaussian") return;
  if (transform === "log")
    throw refuse(
      "transform",
      `The family ${family} has a link of its own, so leave out --transform log.`,
    );
  if (methods[method].solveFamily) return;
  const able = METHOD_NAMES.filter((name) => methods[name].solveFamily).join(", ");
  throw refuse(
    "method",
    `The method ${quote(method)} cannot fit the family ${family}. These can: ${able}.`,
  );
}
