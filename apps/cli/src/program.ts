import { createRequire } from "node:module";
import { printable } from "@slowvary/problem";
import { Command, Option } from "commander";
import { examples, type CommandName } from "./examples.js";
import { runFit, runStatistics } from "./fit.js";
import { flagsOf, methodsHelp } from "./flags.js";
import { runCoefficients, runPredict } from "./predict.js";
import { runReport } from "./report.js";

const FILES =
  "CSV, TSV, xlsx, Parquet, GeoJSON, shapefile, gzip, zip or saved statistics; - is standard input";

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)("../package.json") as { version: string };
  const program = new Command("slowvary")
    .description("Sparse regression whose coefficients vary slowly over a graph, with a proof.")
    .version(version)
    .addHelpText("after", examples("slowvary"))
    .configureOutput({ outputError: (text, write) => write(`${oneLine(text)}\n`) })
    .exitOverride();
  const command = (
    name: CommandName,
    description: string,
    options: Option[],
    notes = "",
  ): Command =>
    options.reduce(
      (all, option) => all.addOption(option),
      program
        .command(name)
        .description(description)
        .addHelpText("after", notes + examples(name)),
    );
  const out = (help: string): Option => new Option("--out <file>", help);

  command(
    "fit",
    "fit a model to a table, and print its summary",
    [
      new Option("--json", "print the result as JSON"),
      out("save the model"),
      new Option("--report <file>", "write the report, as one HTML file"),
      ...flagsOf("table"),
    ],
    `${methodsHelp()}\n`,
  )
    .argument("[files...]", FILES)
    .action(runFit);
  command("predict", "print a table's rows as CSV, with a prediction for each", [
    out("write to a file"),
    ...flagsOf("predict"),
  ])
    .argument("<model>", "a saved model")
    .argument("[files...]", "tables with the same columns; - is standard input")
    .action(runPredict);
  command("report", "make a saved model's report, as one HTML file", [
    out("write to a file"),
    new Option("--title <text>", "the heading (default: the target and the vertex column)"),
  ])
    .argument("<model>", "a saved model")
    .action(runReport);
  command("coefficients", "print a model's coefficients as CSV", [
    out("write to a file"),
    new Option("--errors", "add each one's standard error, given the chosen features"),
  ])
    .argument("<model>", "a saved model")
    .action(runCoefficients);
  command("statistics", "sum a table, or merge such sums, to fit elsewhere", [
    out("write to a file"),
    ...flagsOf("statistics"),
  ])
    .argument("[files...]", FILES)
    .action(runStatistics);
  return program;
}

function oneLine(message: string): string {
  const line = printable(message.trim().replaceAll("\n", " "));
  return /unknown (option|command)/.test(line) ? `${line} (--help lists them all)` : line;
}
