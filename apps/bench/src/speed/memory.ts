import { BACKENDS } from "../check/options.js";
import { megabytes, type Figure } from "../figure.js";
import { runTrial } from "./processes.js";

/** Allowed growth from the first fifth of the solves to the last: compiled code, mostly. */
const FLAT_BYTES = 5e6;

export function* benchmarkMemory({ quick }: { quick: boolean }): Generator<Figure> {
  const solves = quick ? 1000 : 10_000;
  for (const backend of BACKENDS) {
    const footprints = runTrial("measureMemory", { backend, solves });
    const [first, last] = [footprints[0], footprints[4]];
    const change = (key: keyof typeof first): string =>
      `${megabytes(first[key])} to ${megabytes(last[key])}`;
    yield {
      work: `${solves.toLocaleString("en")} small fits on \`${backend}\``,
      target: "Flat memory",
      measured: `from the first fifth to the end: live ${change("held")}, resident ${change("resident")}`,
      met: last.held - first.held < FLAT_BYTES,
    };
  }
}
