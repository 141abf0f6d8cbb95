import { InputError, INTERCEPTS, printable, SCALES } from "@slowvary/problem";
import { Command, InvalidArgumentError, Option } from "commander";
import { BACKENDS } from "../check/options.js";
import type { Comparison } from "./compare.js";
import { DATA_SETS } from "./data-sets/index.js";
import { SIZES } from "./experiments/experiment.js";
import { EXPERIMENTS, REAL_TITLE } from "./experiments/index.js";
import { METHODS } from "./methods/index.js";
import { LONGEST_WAIT } from "./run/plan.js";

const BAD_INPUT = 2;

function number(
  flags: string,
  help: string,
  allowed: string,
  fits: (x: number) => boolean,
): Option {
  return new Option(flags, help).argParser((text) => {
    if (text.trim() !== "" && fits(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be ${allowed}.`);
  });
}

const count = (flags: string, help: string, least: number, most = 1e6): Option =>
  number(
    flags,
    help,
    `a whole number from ${least} to ${most}`,
    (x) => Number.isInteger(x) && x >= least && x <= most,
  );
const seconds = (flags: string, help: string): Option =>
  number(flags, help, `above 0 and at most ${LONGEST_WAIT}`, (x) => x > 0 && x <= LONGEST_WAIT);
const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);
const repeated = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((text, earlier: string[] = []) => [...earlier, text]);

function names(flags: string, help: string, choices?: readonly string[]): Option {
  return new Option(flags, help).argParser((text, earlier: string[] = []) => {
    const all = text.split(",").map((name) => name.trim());
    if (!choices || all.every((name) => choices.includes(name))) return [...earlier, ...all];
    throw new InvalidArgumentError(`Each must be one of ${choices.join(", ")}.`);
  });
}

const runFlags = [
  choice(
    "--size <size>",
    "a few minutes, or the paper's sizes, seeds and time limit",
    SIZES,
  ).default("quick"),
  names("--methods <a,b>", "names, or paths of modules (default: the experiment's)"),
  names("--backends <a,b>", `of ${BACKENDS.join(", ")} (default: highs)`, BACKENDS),
  count("--seeds <n>", "how many (default: the size's)", 1, 1000),
  count("--first-seed <n>", "of the data, the split and the folds", 0).default(0),
  seconds("--timeout <seconds>", "for a whole trial (default: the time limit plus 300, or 2700)"),
  new Option("--data <folder>", "the real data sets, laid out as docs/comparison.md says"),
  new Option("--out <folder>", "(default: comparisons/NAME-SIZE)"),
  choice("--redo <which>", "run saved trials again", ["failed", "all"]),
];

const methodFlags = [
  seconds("--time-limit <seconds>", "for the solve after tuning (default: 2, or 900)"),
  count("--threads <n>", "(default: 1)", 1, 256),
  choice("--prefer <model>", "what tuning chooses (default: best)", ["best", "smallest"]),
  choice("--preset <name>", "the paper's grid of weights, and its refit", ["paper"]),
  choice("--scale <kind>", "as for fit", SCALES),
  choice("--intercept <kind>", "as for fit", INTERCEPTS),
  ...["local", "global", "changes"].map((name) => count(`--${name} <n>`, "fixes this budget", 0)),
];

const tableFlags = [
  new Option("--target <column>", "what to predict"),
  new Option("--by <column>", "each value is a vertex"),
  new Option("--graph <kind|file>", "chain, cycle, complete, none, knn=K, radius=R, or a file"),
  new Option("--coordinates <x,y|file>", "two columns, or a table of vertices"),
  ...["features", "drop", "categorical"].map((name) => repeated(`--${name} <a,b>`, "as for fit")),
  repeated("--missing <token>", "as for fit"),
  ...["decimal <mark>", "date-order <order>", "encoding <name>", "sheet <name>"].map(
    (flag) => new Option(`--${flag}`, "as for fit"),
  ),
  new Option("--time <column>", "orders the rows (default: the first column of dates)"),
  choice(
    "--split <kind>",
    "test on the latest rows, or on any (default: forward if rows have a time)",
    ["forward", "random"],
  ),
];

const CATALOGUE = [
  "\nExperiments:",
  ...[...EXPERIMENTS].map(([name, { title }]) => `  ${name.padEnd(13)}${title}`),
  `  ${"real".padEnd(13)}${REAL_TITLE}, or any of\n${" ".repeat(15)}${[...DATA_SETS.keys()].join(", ")}`,
  "\nMethods:",
  ...[...METHODS.keys()].map((name) => `  ${name}`),
].join("\n");

async function run(given: string[], values: Record<string, unknown>): Promise<void> {
  const valuesOf = (flags: readonly Option[]): object =>
    Object.fromEntries(
      flags
        .map((flag) => flag.attributeName())
        .flatMap((name) => (name in values ? [[name, values[name]]] : [])),
    );
  // Loaded late, since the benchmarks need this process small.
  const { compare } = await import("./compare.js");
  try {
    process.exitCode = await compare({
      ...(valuesOf(runFlags) as Comparison),
      ...{ names: given, options: valuesOf(methodFlags), table: valuesOf(tableFlags) },
      words: process.argv.slice(3),
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${printable(error.message)}`);
    process.exitCode = BAD_INPUT;
  }
}

export function compareCommand(): Command {
  const command = new Command("compare")
    .description("Compare methods on one of the paper's experiments, or on your own data.")
    .argument("<what...>", "an experiment; data sets, by name or module; or a table's files")
    .addHelpText("after", CATALOGUE)
    .showHelpAfterError("(--help lists the experiments and the options)")
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : BAD_INPUT))
    .action(run);
  const groups = {
    "The run:": runFlags,
    "Every method:": methodFlags,
    "Your own table:": tableFlags,
  };
  for (const [heading, flags] of Object.entries(groups))
    for (const flag of flags) command.addOption(flag.helpGroup(heading));
  return command;
}
