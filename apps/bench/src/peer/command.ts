import { basename } from "node:path";
import { flagOf, helpOf, optionNames, optionOf } from "@slowvary/options";
import { InputError, printable } from "@slowvary/problem";
import { Command, Option } from "commander";
import { printFigure, printHeader } from "../figure.js";
import type { Flags } from "./contest.js";
import { figuresOf } from "./figures.js";
import { isScore } from "./outcome.js";

const BAD_INPUT = 2;

/** Their values stay text, since they are passed on to the command. */
function fitFlags(): Option[] {
  const names = optionNames(({ calls, argument }) => calls.includes("table") && !!argument);
  return names.map((name) => {
    const { type, argument } = optionOf(name);
    const flag = new Option(`${flagOf(name)} <${argument}>`, helpOf(name)).helpGroup("As for fit:");
    if (type.syntax !== "list") return flag;
    return flag.argParser((text, earlier: string[] = []) => [...earlier, text]);
  });
}

async function run(path: string, { mgcv, ...flags }: Flags & { mgcv: boolean }): Promise<void> {
  // Loaded late, since the benchmarks need this process small.
  const { runContest } = await import("./contest.js");
  try {
    const results = await runContest({ path, flags, mgcv });
    printHeader();
    figuresOf(basename(path), results).forEach(printFigure);
    if (!isScore(results.slowvary)) process.exitCode = 1;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${printable(error.message)}`);
    process.exitCode = BAD_INPUT;
  }
}

export function tableCommand(): Command {
  const command = new Command("table")
    .description("Hold out a fifth of a table, and fit the rest with slowvary and with R's mgcv.")
    .argument("<file>", "in any format that fit reads")
    .option("--auto", "as for fit; mgcv then gets a curve for each number, and calendar terms")
    .option("--no-mgcv", "run slowvary alone")
    .action(run);
  for (const flag of fitFlags()) command.addOption(flag);
  return command;
}
