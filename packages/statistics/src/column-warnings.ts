import { counted, createWarning, grouped, InputError, messagesOf } from "@slowvary/problem";
import { quote, quoteList, type Warning } from "@slowvary/problem";
import type { ColumnProfile } from "./statistics.js";

/** A column that gives no feature. */
export interface LeftOut {
  readonly name: string;
  readonly reason: string;
}

interface Levelled {
  readonly name: string;
  readonly levels?: readonly (string | null)[];
}

/** About the columns that are left out, those whose gaps are filled, and those that are used. */
export function columnWarnings(
  leftOut: readonly LeftOut[],
  filled: readonly ColumnProfile[],
  used: readonly Levelled[],
): Warning[] {
  return [...leftOutWarnings(leftOut), ...filledWarning(filled), ...used.flatMap(lookalikeWarning)];
}

export function noFeatures(warnings: readonly Warning[]): InputError {
  return new InputError(["No column is left to be a feature.", ...messagesOf(warnings)].join(" "), {
    code: "no-data",
    option: "features",
  });
}

function leftOutWarnings(leftOut: readonly LeftOut[]): Warning[] {
  return [...new Set(leftOut.map(({ reason }) => reason))].map((reason) => {
    const names = leftOut.filter((column) => column.reason === reason).map(({ name }) => name);
    return createWarning(`Left out as ${reason}: ${quoteList(names, 20)}.`, {
      code: "left-out-columns",
      option: "features",
      advice: adviceFor(reason),
    });
  });
}

function adviceFor(reason: string): string | undefined {
  if (reason === "empty") return undefined;
  return reason.includes("units")
    ? "Convert a column to one unit, or name it in --categorical."
    : "--features keeps a column.";
}

function filledWarning(columns: readonly ColumnProfile[]): Warning[] {
  const filled = columns.filter(({ kind, missing }) => kind !== "text" && missing > 0);
  if (filled.length === 0) return [];
  const counts = filled.map(({ name, missing }) => `${quote(name)} (${grouped(missing)})`);
  const rest = filled.length > 20 ? ` and ${counted(filled.length - 20, "more column")}` : "";
  return [
    createWarning(
      `Filled in missing numbers with their column's mean: ${counts.slice(0, 20).join(", ")}${rest}.`,
      { code: "filled-in" },
    ),
  ];
}

/** "Tea" and "tea." may be one level mistyped, or truly two; only the user can tell. */
function lookalikeWarning({ name, levels = [] }: Levelled): Warning[] {
  const seen = new Map<string, string>();
  for (const level of levels) {
    if (level === null) continue;
    const plain = level.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    if (seen.has(plain)) {
      return [
        createWarning(
          `${quote(name)} has levels that look alike but are kept apart, such as ${quoteList([seen.get(plain), level])}.`,
          { code: "similar-levels", column: name },
        ),
      ];
    }
    seen.set(plain, level);
  }
  return [];
}
