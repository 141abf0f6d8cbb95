import type { Settings } from "@slowvary/model";
import { flagOf } from "@slowvary/options";
import { InputError } from "@slowvary/problem";
import type { RowNeeds } from "@slowvary/statistics";
import { targetNeed } from "../families/family-of.js";
import type { FitSettings } from "../settings.js";

/** How columns become features, and on what scale the target is fitted. */
export type Form = Required<Pick<Settings, "shapes" | "calendar" | "transform">>;

export const PLAIN: Form = { shapes: "none", calendar: false, transform: "none" };

/** Shapes settle long before this many rows, and all the folds' work must fit beside them. */
export const CAPACITY = { rows: 100_000, cells: 4_000_000 };

/** The first option that makes the features or the target wait for the rows, if any does. */
export function formOption(settings: FitSettings): "auto" | "family" | keyof Form | undefined {
  if ((settings.family ?? "gaussian") !== "gaussian") return "family";
  if (settings.auto) return "auto";
  const names = Object.keys(PLAIN) as (keyof Form)[];
  return names.find((name) => (settings[name] ?? PLAIN[name]) !== PLAIN[name]);
}

export function needsOf(settings: FitSettings): RowNeeds {
  const { auto, calendar, seed } = settings;
  const dates = (calendar ?? auto) ? (auto ? "wanted" : "required") : "none";
  return {
    capacity: CAPACITY,
    seed,
    learning: { calendar: dates, target: targetNeed(settings) },
  };
}

/** A shape has no zero of its own, so only an intercept can place it. */
export function checkForm({ shapes = "none", intercept }: FitSettings): void {
  if (shapes === "none" || intercept !== "none") return;
  throw new InputError(
    `Shapes need an intercept, so leave out --intercept none or --shapes ${shapes}.`,
    {
      code: "conflicting-options",
      option: "shapes",
    },
  );
}

export function needsRows(option: string): InputError {
  return new InputError(`Saved statistics have no rows, which ${flagOf(option)} needs.`, {
    code: "conflicting-options",
    option,
    advice: "Fit the table itself.",
  });
}
