import { BACKENDS } from "../check/options.js";
import { megabytes, type Figure } from "../figure.js";
import { runTrial } from "./processes.js";

export function* benchmarkMemory({ quick }: { quick: boolean }): Generator<Figure> {
  const solves = quick ? 1000 : 10_000;
  for (const backend of BACKENDS) {
    const footprints = runTrial("measureMemory", { backend, solves });
    const [first, last] = [footprints[0], footprints[4]];
    const change = (key: keyof typeof first): string =>
      `${megabytes(first[key])} to ${megabytes(last[key])}`;
    yield {
      work: `${solves.toLocaleString("en")} small fits on \`${backend}\``,
      measured: `from the first fifth to the end: live ${change("held")}, resident ${change("resident")}`,
    };
  }
}
