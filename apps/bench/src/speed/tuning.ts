import { counted } from "@slowvary/problem";
import type { ModelData } from "slowvary";
import { percent, type Figure } from "../figure.js";
import { absent, DATA_SETS, locate, type DataSetName } from "./data-sets.js";
import { runCommand, runTrial } from "./processes.js";
import { seedsOf, type Seeds } from "./synthetic.js";

/** How far the choice depends on the dealing of the folds. */
function chosenSizes(name: DataSetName, options: Seeds & { data?: string }): Figure {
  const seeds = seedsOf(options, 6);
  const work = `The size chosen on ${name}, ${counted(seeds.length, "seed")}`;
  const set = locate(options.data, name);
  if (!set) return { work, measured: absent(DATA_SETS[name].file) };
  // Only the tuning matters here, and the time limit does not cut it short.
  const args = ["fit", set.path, ...set.args, "--time-limit", 0.1];
  const sizes = seeds.map(
    (seed) => (runCommand([...args, "--seed", seed]) as ModelData).settings.local,
  );
  return { work, measured: `${sizes.join(", ")} features a vertex` };
}

function recovery(options: Seeds): Figure {
  const seeds = seedsOf(options, 10);
  const runs = seeds.map((seed) => runTrial("recoverSupport", { seed }));
  const [right, selected, relevant] = (["right", "selected", "relevant"] as const).map((key) =>
    runs.reduce((sum, run) => sum + run[key], 0),
  );
  return {
    work: `The true support of the default synthetic, ${counted(seeds.length, "seed")}`,
    measured: `${right} of ${relevant} found, ${percent(1 - right / selected)} false alarms`,
  };
}

export function* benchmarkTuning(options: Seeds & { data?: string }): Generator<Figure> {
  yield chosenSizes("housing", options);
  yield chosenSizes("energy", options);
  yield recovery(options);
}
