import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { designOf } from "./design.js";
import { heldOutR2, type SplitTable } from "./held-out.js";
import type { Outcome } from "./outcome.js";
import { runTimed } from "./timed.js";

/** From the bundle in dist/. */
const SCRIPT = fileURLToPath(new URL("../mgcv.R", import.meta.url));
/** mgcv selects nothing, and its time grows as the cube of its coefficients. */
const MOST_FEATURES = 80;

/** What the smooths are functions of. */
function shapeOf({ labelled, inputs }: SplitTable): string | undefined {
  if (labelled.labels.length === 1) return "point";
  if (labelled.graphKind === "chain") return "line";
  if (labelled.graphKind === "cycle") return "ring";
  return inputs.places && "map";
}

/** Times Rscript on the same training rows. */
export async function runMgcv(table: SplitTable, folder: string): Promise<Outcome> {
  if (spawnSync("Rscript", ["-e", "library(mgcv)"]).status !== 0) {
    return { failure: "not run: R with mgcv is not installed" };
  }
  const { csv, width } = designOf(table);
  if (width > MOST_FEATURES) return { failure: `not run: ${width} features are too many` };
  const shape = shapeOf(table);
  if (!shape) return { failure: "not run: it needs a chain, a cycle or coordinates" };
  const path = join(folder, "design.csv");
  writeFileSync(path, csv);
  const run = await runTimed("Rscript", [
    SCRIPT,
    path,
    shape,
    table.family,
    table.curves ? "curves" : "lines",
  ]);
  if ("failure" in run) return run;
  const [features, ...predictions] = run.stdout.trim().split("\n").map(Number);
  const held = table.rows.filter((row) => row.held).length;
  if (predictions.filter(Number.isFinite).length !== held)
    return { failure: "failed: it did not predict every held-out row" };
  return { ...run.usage, r2: heldOutR2(table, predictions), family: table.family, features };
}
