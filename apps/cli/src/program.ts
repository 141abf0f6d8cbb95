import { createRequire } from "node:module";
import { printable } from "@slowvary/problem";
import { Command, Option } from "commander";
import { runFit, runStatistics } from "./fit.js";
import { columnFlags, modelFlags, readFlags, solverFlags, tuningFlags } from "./flags.js";
import { runCoefficients, runPredict } from "./predict.js";

const FILES = "CSV, TSV, gzip, xlsx, Parquet, GeoJSON or saved statistics; - is standard input";
const EXAMPLES = `
Examples:
  slowvary fit hour.csv --target cnt --by hr --graph cycle --out model.json
  slowvary fit hour.csv --target cnt --by hr --graph cycle \\
    --local 4 --global 6 --changes 16 --ridge 20 --smooth 7
  slowvary predict model.json new.csv > predictions.csv`;

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)("../package.json") as { version: string };
  const program = new Command("slowvary")
    .description("Sparse regression whose coefficients vary slowly over a graph, with a proof.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(`${oneLine(text)}\n`) })
    .exitOverride();
  const command = (name: string, description: string, options: Option[]): Command =>
    options.reduce(
      (all, option) => all.addOption(option),
      program.command(name).description(description),
    );
  const out = (help: string): Option => new Option("--out <file>", help);

  command("fit", "fit a model to a table, and print its summary", [
    new Option("--json", "print the result as JSON"),
    out("save the model"),
    ...[columnFlags, modelFlags, tuningFlags, solverFlags, readFlags].flatMap((flags) => flags()),
  ])
    .argument("[files...]", FILES)
    .action(runFit);
  command("predict", "print a table's rows as CSV, with a prediction for each", [
    out("write to a file"),
    ...readFlags(),
  ])
    .argument("<model>", "a saved model")
    .argument("[files...]", "tables with the same columns; - is standard input")
    .action(runPredict);
  command("coefficients", "print a model's coefficients as CSV", [out("write to a file")])
    .argument("<model>", "a saved model")
    .action(runCoefficients);
  command("statistics", "sum a table, or merge such sums, to fit elsewhere", [
    out("write to a file"),
    ...columnFlags(),
    ...readFlags(),
  ])
    .argument("[files...]", FILES)
    .action(runStatistics);
  return program;
}

function oneLine(message: string): string {
  const line = printable(message.trim().replaceAll("\n", " "));
  return /unknown (option|command)/.test(line) ? `${line} (--help lists them all)` : line;
}
