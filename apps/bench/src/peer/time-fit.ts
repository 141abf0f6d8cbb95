import { fileURLToPath } from "node:url";
import { flagOf, type OptionName } from "@slowvary/options";
import { runTimed } from "./timed.js";

/** Options of `fit`, as typed. */
export type Flags = { readonly [Name in OptionName]?: string | readonly string[] | true };

/** Runs the built command, which saves its model. */
export function timeFit(
  paths: string | readonly string[],
  flags: Flags,
  saved: string,
  timeout?: number,
): ReturnType<typeof runTimed> {
  const words = Object.entries(flags).flatMap(([name, values = []]) =>
    [values].flat().map((value) => (value === true ? flagOf(name) : `${flagOf(name)}=${value}`)),
  );
  const command = fileURLToPath(import.meta.resolve("@slowvary/cli/bin/slowvary.js"));
  return runTimed(
    process.execPath,
    [command, "fit", ...[paths].flat(), ...words, "--out", saved],
    timeout,
  );
}
