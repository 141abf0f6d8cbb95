import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { outcomeKey } from "@slowvary/statistics";
import { textOf } from "@slowvary/table";
import { Model } from "slowvary";
import { percent } from "../figure.js";
import { heldOutR2, type SplitTable } from "./held-out.js";
import type { Outcome } from "./outcome.js";
import { timeFit, type Flags } from "./time-fit.js";

/** Unlike the product's CSV, this leaves text that looks like a formula as it is. */
function lineOf(cells: readonly unknown[]): string {
  const quoted = (text: string): string =>
    /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return `${cells.map((cell) => quoted(textOf(cell))).join(",")}\n`;
}

function proofOf({ status, gap }: Model): string {
  if (gap === null) return "no proof";
  return status === "optimal" ? "proven" : `gap ${percent(gap)}`;
}

/** Times the built command on the training rows, with their cells as raw as they came. */
export async function runSlowvary(
  table: SplitTable,
  flags: Flags,
  folder: string,
): Promise<Outcome> {
  const [training, test] = [false, true].map((side) => {
    const path = join(folder, side ? "test.csv" : "training.csv");
    const rows = table.rows.filter(({ held }) => held === side).map(({ cells }) => cells);
    writeFileSync(path, [table.columns, ...rows].map(lineOf).join(""));
    return path;
  });
  // Whatever the table was, these files are comma-separated UTF-8, and show less of its spelling.
  const { decimal, dateOrder } = table.inputs.spelling;
  const given = { decimal, dateOrder, ...flags, encoding: undefined, sheet: undefined };
  const saved = join(folder, "model.json");
  const run = await timeFit(training, given, saved);
  if ("failure" in run) return run;

  const model = Model.load(JSON.parse(readFileSync(saved, "utf8")));
  const batches: (readonly (number | null)[])[] = [];
  for await (const { predictions } of model.predictFile(test)) batches.push(predictions);
  const isReversed = model.outcomes && outcomeKey(model.outcomes.yes) !== table.yes;
  const predictions = batches
    .flat()
    .map((value) => (isReversed && value !== null ? 1 - value : value));
  return {
    ...run.usage,
    r2: heldOutR2(table, predictions),
    family: table.family,
    features: model.support.flat().length / model.support.length,
    proof: proofOf(model),
  };
}
