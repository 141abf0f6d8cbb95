import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { flagOf, type OptionName } from "@slowvary/options";
import { textOf } from "@slowvary/table";
import { Model } from "slowvary";
import { percent } from "../figure.js";
import { heldOutR2, type SplitTable } from "./held-out.js";
import type { Outcome } from "./outcome.js";
import { runTimed } from "./timed.js";

/** Options of `fit`, as typed. */
export type Flags = { readonly [Name in OptionName]?: string | readonly string[] };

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
  const words = Object.entries(given).flatMap(([name, values = []]) =>
    [values].flat().map((value) => `${flagOf(name)}=${value}`),
  );
  const command = fileURLToPath(import.meta.resolve("@slowvary/cli/bin/slowvary.js"));
  const saved = join(folder, "model.json");
  const run = await runTimed(process.execPath, [
    command,
    "fit",
    training,
    ...words,
    "--out",
    saved,
  ]);
  if ("failure" in run) return run;

  const model = Model.load(JSON.parse(readFileSync(saved, "utf8")));
  const batches: (readonly (number | null)[])[] = [];
  for await (const { predictions } of model.predictFile(test)) batches.push(predictions);
  return {
    ...run.usage,
    r2: heldOutR2(table, batches.flat()),
    features: model.support.flat().length / model.support.length,
    proof: proofOf(model),
  };
}
