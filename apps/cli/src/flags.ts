import { Option } from "commander";

/** Text that is no number passes through, so that the library's message says what is allowed. */
function toNumber(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

function append(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

const text = (flags: string, help: string): Option => new Option(flags, help);
const number = (flags: string, help: string): Option => new Option(flags, help).argParser(toNumber);
const list = (flags: string, help: string): Option => new Option(flags, help).argParser(append);
const grid = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((values) =>
    values.includes(",") ? values.split(",").map(toNumber) : toNumber(values),
  );

function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export const columnFlags = (): Option[] =>
  group("Columns:", [
    text("--target <column>", "what to predict"),
    text(
      "--by <column>",
      "each value is a vertex; add :hour, :weekday, :week, :month or :year for part of a date, or :bins=N for quantile bins",
    ),
    list(
      "--features <a,b>",
      "the features (default: all other columns but dates, identifiers and empty ones)",
    ),
    list("--drop <a,b>", "columns that are not features"),
    list("--categorical <a,b>", "numbers to treat as categories"),
    text("--weights <column>", "row weights"),
    text("--coordinates <x,y|file>", "two columns, or a table of vertices"),
  ]);

const modelFlags = (): Option[] =>
  group("Model (a budget or weight that is left out is tuned, and a comma list is a grid):", [
    text(
      "--graph <kind|file>",
      "chain, cycle, complete, none, knn=K, radius=R, or an edge list, GAL or GeoJSON file (default: a chain; a cycle for :hour and :weekday)",
    ),
    grid("--local <n>", "the most features at one vertex"),
    grid("--global <n>", "the most features over all vertices"),
    grid("--changes <n>", "the most (edge, feature) pairs where only one end uses the feature"),
    grid("--ridge <weight>", "on squared coefficients; above 0"),
    grid(
      "--smooth <weight>",
      "on differences between neighbours: squared, or for sum-of-norms their norm",
    ),
    grid("--lasso <weight>", "for sum-of-norms: on absolute coefficients; 0 for none"),
    number("--refit <ridge>", "re-estimate the chosen support with this ridge weight"),
    list("--include <a,b>", "features used at every vertex; they count toward the budgets"),
    text("--scale <kind>", "global, vertex or none (default: global)"),
    text(
      "--intercept <kind>",
      "vertex, smooth or none (default: vertex; smooth if the median vertex has under 10 rows)",
    ),
  ]);

const tuningFlags = (): Option[] =>
  group("Tuning:", [
    text(
      "--prefer <model>",
      "smallest: the smallest that predicts about as well as any; or best (default: smallest)",
    ),
    text(
      "--split <kind>",
      "hold out blocks of time, random rows, or the latest rows: blocks, random or forward (default: blocks if rows have a date)",
    ),
    text("--time <column>", "orders the rows (default: the first column of dates)"),
    text("--group <column>", "hold out rows with the same value together"),
    number("--folds <n>", "(default: 5)"),
    text("--preset <name>", "paper: the paper's grid of weights, and its refit"),
  ]);

const solverFlags = (): Option[] =>
  group("Solver:", [
    text(
      "--method <name>",
      "exact, fast, cutplane or heuristic; or a baseline: sparse-regression (one model for all vertices), sum-of-norms-l1 or sum-of-norms-l2 (default: exact)",
    ),
    text("--backend <name>", "highs, glpk or ts (default: highs)"),
    number("--time-limit <seconds>", "stop the solve after this long (default: 10)"),
    number("--gap <g>", "or once the proven gap is this small (default: 1e-4)"),
    number("--mu <weight>", "for cutplane: the weight of the paper's term in z² − z (default: 0)"),
    number("--max-iterations <n>", "for sum-of-norms: stop after this many (default: 10000)"),
    number("--seed <n>", "for dealing rows into folds (default: 0)"),
    number("--threads <n>", "(default: one a core, at most 8)"),
  ]);

export const readFlags = (): Option[] =>
  group("Reading, where detection needs help:", [
    list("--missing <token>", 'another spelling of "missing"; repeat for more'),
    text("--decimal <mark>", "point or comma"),
    text("--date-order <order>", "dmy or mdy, for dates like 03/04/2020"),
    text("--encoding <name>", "such as windows-1251 or shift_jis"),
    text("--sheet <name>", "of a workbook"),
  ]);

export const fitFlags = (): Option[] =>
  [columnFlags, modelFlags, tuningFlags, solverFlags, readFlags].flatMap((flags) => flags());

/** The library's "timeLimit must be" is the command's "--time-limit must be". */
export function withFlag(message: string): string {
  return message.replace(
    /^\w+(?= (must|belongs) )/,
    (name) => fitFlags().find((flag) => flag.attributeName() === name)?.long ?? name,
  );
}
