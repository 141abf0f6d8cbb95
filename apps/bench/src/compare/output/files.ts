import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@slowvary/problem";
import { messageOf } from "../modules.js";
import { Journal } from "../run/journal.js";
import { summaryCsv, trialsCsv } from "./csv.js";
import { pageOf } from "./page.js";
import type { Results } from "./results.js";

const JOURNAL = "journal.jsonl";

const WRITERS: Record<string, (results: Results) => string> = {
  "results.json": (results) => `${JSON.stringify(results, null, 1)}\n`,
  "trials.csv": trialsCsv,
  "summary.csv": summaryCsv,
  "plots.html": pageOf,
};

export const OUTPUTS = Object.keys(WRITERS);

/** Makes the folder if need be. Refuses one where a file of the user's own would be replaced. */
export function openFolder(folder: string): Journal {
  const foreign = OUTPUTS.find((name) => existsSync(join(folder, name)));
  if (foreign && !existsSync(join(folder, JOURNAL))) {
    throw new InputError(
      `${folder} has a ${foreign} but no ${JOURNAL}, so it is not a comparison's. Name another with --out.`,
    );
  }
  try {
    mkdirSync(folder, { recursive: true });
    return new Journal(join(folder, JOURNAL));
  } catch (cause) {
    throw new InputError(`Cannot write in ${folder}: ${messageOf(cause)}.`, { cause });
  }
}

/** Each file changes whole or not at all. */
export function writeOutputs(folder: string, results: Results): void {
  for (const [name, write] of Object.entries(WRITERS)) {
    const draft = join(folder, `.${name}.${process.pid}.tmp`);
    writeFileSync(draft, write(results));
    renameSync(draft, join(folder, name));
  }
}
