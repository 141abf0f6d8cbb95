import type { ModelData } from "slowvary";
import { milliseconds, percent, seconds, type Figure } from "../figure.js";
import { runCommand } from "./processes.js";
import { publicTables, type TableChoice } from "./tables.js";

/** What the errors, the intervals and the stability add to a default fit, timed within it. */
export function* benchmarkUncertainty(options: TableChoice): Generator<Figure> {
  for (const { name, path, flags, lacking } of publicTables(options)) {
    const work = `Uncertainty on ${name}`;
    if (lacking) {
      yield { work, measured: lacking };
      continue;
    }
    const args = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
    const start = performance.now();
    const model = runCommand(["fit", path, ...args]) as ModelData;
    const [whole, added] = [(performance.now() - start) / 1000, model.seconds.uncertainty!];
    const how = model.approximateErrors ? ", approximate" : "";
    const measured = `${milliseconds(added)} of the fit's ${seconds(whole)}, ${percent(added / whole)}${how}`;
    yield { work, measured };
  }
}
