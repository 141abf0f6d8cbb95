import type { MasterSolver } from "@slowvary/master";
import { INTERCEPTS, SCALES } from "@slowvary/problem";
import type { Intercept, Progress, Scale, Warning } from "@slowvary/problem";
import { METHOD_NAMES, type MethodName } from "./methods.js";
import type { Option } from "./option.js";
import { abortSignal, backend, choice, count, grid, listener, nonNegative } from "./value-types.js";
import { number, ofData, onOrOff, positive, seconds, SHAPES, TRANSFORMS } from "./value-types.js";
import { FAMILY_CHOICES, type BackendName } from "./value-types.js";

const FIT = ["table", "matrices"] as const;
const COLUMNS = { group: "columns", calls: ["table", "statistics"] } as const;
const SQL = { group: "database", calls: ["table", "statistics"] } as const;
const FAMILY = { group: "family", calls: ["table"] } as const;
const FORM = { group: "shapes", calls: FIT } as const;
const PREDICTION = { group: "prediction", calls: ["predict"] } as const;
const MODEL = { group: "model", calls: FIT } as const;
const TUNED = { ...MODEL, nullable: true } as const;
const TUNING = { group: "tuning", calls: FIT } as const;
const SOLVER = { group: "solver", calls: FIT } as const;
const EVERY_SOLVE = { group: "solver", calls: [...FIT, "quadratic"] } as const;
const READING = { group: "reading", calls: ["table", "statistics", "predict"] } as const;

/** Every option, by its name in the library, in the order of the command's help. */
export const OPTIONS = {
  target: { ...COLUMNS, type: ofData("text"), argument: "column", help: "what to predict" },
  by: {
    ...COLUMNS,
    type: ofData("text"),
    argument: "column",
    help: "each value is a vertex; add :hour, :weekday, :week, :month or :year for part of a date, or :bins=N for quantile bins",
  },
  features: {
    ...COLUMNS,
    type: ofData("list"),
    argument: "a,b",
    help: "the features",
    otherwise: "all other columns but dates, identifiers and empty ones",
  },
  drop: {
    ...COLUMNS,
    type: ofData("list"),
    argument: "a,b",
    help: "columns that are not features",
  },
  categorical: {
    ...COLUMNS,
    type: ofData("list"),
    argument: "a,b",
    help: "numbers to treat as categories",
  },
  weights: { ...COLUMNS, type: ofData("text"), argument: "column", help: "row weights" },
  coordinates: {
    ...COLUMNS,
    type: ofData("text"),
    argument: "x,y|file",
    help: "two columns, or a table or map of the vertices",
  },

  sql: {
    ...SQL,
    type: ofData("text"),
    argument: "query",
    help: "the table is this query's result, summed inside the engine",
  },
  engine: {
    ...SQL,
    type: ofData("text"),
    argument: "duckdb|url",
    help: "duckdb, which also reads files; or Trino at http(s)://host:port/catalog/schema, with TRINO_USER and TRINO_PASSWORD from the environment",
    otherwise: "duckdb, with --sql",
  },

  family: {
    ...FAMILY,
    calls: FIT,
    type: choice(FAMILY_CHOICES),
    argument: "name",
    help: "gaussian for squared error, binomial for yes or no, or poisson for counts",
    otherwise: "gaussian; with --auto, binomial for a target with two values",
  },
  positive: {
    ...FAMILY,
    type: ofData("text"),
    argument: "value",
    help: 'for binomial: which value is "yes"',
    otherwise: "1 against 0, true or yes; else the rarer",
  },
  exposure: {
    ...FAMILY,
    type: ofData("text"),
    argument: "column",
    help: "for poisson: the expected count is proportional to it",
  },

  auto: {
    ...FORM,
    type: onOrOff("switch"),
    help: "let held-out error decide on whichever of the next three are not given",
  },
  shapes: {
    ...FORM,
    type: choice(SHAPES),
    argument: "kind",
    help: "make each column one feature, with a learned shape: curves, lines or none",
    otherwise: "none",
  },
  calendar: {
    ...FORM,
    type: onOrOff("toggle"),
    help: "take the weekend, weekday, month, hour and trend from each column of dates",
  },
  transform: {
    ...FORM,
    type: choice(TRANSFORMS),
    argument: "kind",
    help: "log fits the target's logarithm, and predicts in its own units",
    otherwise: "none",
  },

  graph: {
    ...MODEL,
    type: ofData("text"),
    argument: "kind|file",
    help: "chain, cycle, complete, none, knn=K, radius=R, or a file: edges, a matrix, GAL, GWT, GeoJSON, TopoJSON or a shapefile",
    otherwise: "a chain; a cycle for :hour and :weekday",
  },
  local: { ...TUNED, type: grid(count()), argument: "n", help: "the most features at one vertex" },
  global: {
    ...TUNED,
    type: grid(count()),
    argument: "n",
    help: "the most features over all vertices",
  },
  changes: {
    ...TUNED,
    type: grid(count()),
    argument: "n",
    help: "the most (edge, feature) pairs where only one end uses the feature",
  },
  ridge: {
    ...TUNED,
    type: grid(positive),
    argument: "weight",
    help: "on squared coefficients; above 0",
  },
  smooth: {
    ...TUNED,
    type: grid(nonNegative),
    argument: "weight",
    help: "on differences between neighbours: squared, or for sum-of-norms their norm",
  },
  interceptSmooth: {
    ...TUNED,
    type: grid(nonNegative),
    argument: "weight",
    help: "in place of --smooth, for a smooth intercept",
    otherwise: "tuned if --smooth is, and else the same",
  },
  lasso: {
    ...TUNED,
    type: grid(nonNegative),
    argument: "weight",
    help: "for sum-of-norms: on absolute coefficients; 0 for none",
  },
  refit: {
    ...MODEL,
    type: positive,
    argument: "ridge",
    help: "re-estimate the chosen support with this ridge weight",
    nullable: true,
  },
  include: {
    ...MODEL,
    type: ofData("list"),
    argument: "a,b",
    help: "features used at every vertex; they count toward the budgets",
  },
  scale: {
    ...MODEL,
    type: choice(SCALES),
    argument: "kind",
    help: "global, vertex or none",
    default: "global",
  },
  intercept: {
    ...MODEL,
    type: choice(INTERCEPTS),
    argument: "kind",
    help: "vertex, smooth or none",
    otherwise: "vertex; smooth if the median vertex has under 10 rows",
  },

  prefer: {
    ...TUNING,
    type: choice(["smallest", "best"]),
    argument: "model",
    help: "smallest: the smallest that predicts about as well as any; or best",
    default: "smallest",
    nullable: true,
  },
  preset: {
    ...TUNING,
    type: choice(["paper"]),
    argument: "name",
    help: "paper: the paper's grid of weights, and its refit",
  },
  split: {
    ...TUNING,
    calls: [...FIT, "statistics"],
    type: ofData("text"),
    argument: "kind",
    help: "hold out blocks of time, random rows, or the latest rows: blocks, random or forward",
    otherwise: "blocks if rows have a date",
  },
  folds: {
    ...TUNING,
    calls: [...FIT, "statistics"],
    type: ofData("number"),
    argument: "n",
    help: "how many parts are held out in turn",
    default: 5,
  },
  time: {
    ...TUNING,
    calls: ["table", "statistics"],
    type: ofData("text"),
    argument: "column",
    help: "orders the rows",
    otherwise: "the first column of dates",
  },
  group: {
    ...TUNING,
    calls: ["table", "statistics"],
    type: ofData("text"),
    argument: "column",
    help: "hold out rows with the same value together",
  },

  method: {
    ...SOLVER,
    type: choice(METHOD_NAMES),
    argument: "name",
    help: "one of the methods below",
    default: "exact",
    nullable: true,
  },
  backend: {
    ...EVERY_SOLVE,
    type: backend,
    argument: "name",
    help: "highs, glpk or ts",
    default: "highs",
  },
  timeLimit: {
    ...EVERY_SOLVE,
    type: seconds,
    argument: "seconds",
    help: "stop the solve after this long",
    default: 10,
  },
  gap: {
    ...EVERY_SOLVE,
    type: number("at least 0 and below 1", (x) => x >= 0 && x < 1),
    argument: "g",
    help: "or once the proven gap is this small",
    default: 1e-4,
  },
  mu: {
    ...EVERY_SOLVE,
    type: nonNegative,
    argument: "weight",
    help: "for cutplane: the weight of the paper's term in z² − z",
    default: 0,
  },
  maxIterations: {
    ...SOLVER,
    type: count(1),
    argument: "n",
    help: "for sum-of-norms: stop after this many",
    default: 10_000,
    nullable: true,
  },
  seed: {
    ...SOLVER,
    calls: [...FIT, "statistics"],
    type: count(),
    argument: "n",
    help: "for dealing rows into folds",
    default: 0,
  },
  threads: {
    ...SOLVER,
    type: count(1),
    argument: "n",
    help: "the model does not depend on it",
    otherwise: "one a core, at most 8",
  },

  interval: {
    ...PREDICTION,
    type: number("above 0 and below 1, such as 0.9", (x) => x > 0 && x < 1),
    argument: "share",
    help: "add a lower and an upper end, which should hold this share of new targets",
  },
  forecast: {
    ...PREDICTION,
    type: onOrOff("toggle"),
    help: "on a chain of numbers or periods, also predict at vertices that the model lacks",
    otherwise: "on for a model fitted with --auto",
  },

  missing: {
    ...READING,
    type: ofData("list"),
    argument: "token",
    help: 'another spelling of "missing"; repeat for more',
  },
  decimal: { ...READING, type: ofData("text"), argument: "mark", help: "point or comma" },
  dateOrder: {
    ...READING,
    type: ofData("text"),
    argument: "order",
    help: "dmy or mdy, for dates like 03/04/2020",
  },
  encoding: {
    ...READING,
    type: ofData("text"),
    argument: "name",
    help: "such as windows-1251 or shift_jis",
  },
  sheet: { ...READING, type: ofData("text"), argument: "name", help: "of a workbook" },
  columnNames: {
    ...READING,
    type: ofData("list"),
    argument: "a,b",
    help: "a name for each column of a file that has no header",
  },
  allRows: {
    ...READING,
    type: onOrOff("switch"),
    help: "read every row below the header, though it looks like units, a total or a note",
  },

  signal: {
    group: "library",
    calls: [...FIT, "quadratic", "statistics"],
    type: abortSignal,
    help: "ends the solve with the best model so far",
  },
  onProgress: {
    group: "library",
    calls: [...FIT, "quadratic"],
    type: listener<(progress: Progress) => void>(),
    help: "called a few times a second",
  },
  onPass: {
    group: "library",
    calls: ["table", "statistics"],
    type: listener<(progress: never) => void>(),
    help: "called a few times a second while a SQL engine reads the table",
  },
  onWarning: {
    group: "library",
    calls: [...FIT, "predict"],
    type: listener<(warning: string) => void>(),
    help: "hears each warning as soon as it is known",
  },
  onCodedWarning: {
    group: "library",
    calls: [...FIT, "predict"],
    type: listener<(warning: Warning) => void>(),
    help: "hears the same, each with its code",
  },
} as const satisfies Record<string, Option>;

// An editor shows only comments that are written out, so the types are too. A test holds their names
// and defaults to the table. The options that describe the data are typed beside its readers.

/** What every solve takes. */
export interface SolveOptions {
  /** The LP and MILP solver. Default "highs". */
  readonly backend?: BackendName | MasterSolver;
  /** Seconds for the solve; Infinity or null for no limit. Default 10. */
  readonly timeLimit?: number | null;
  /** Stop once (objective − bound) / objective is at most this. Default 1e-4. */
  readonly gap?: number;
  /** For the cutting-plane method: the weight of the paper's term μ · Σ(z² − z). Default 0. */
  readonly mu?: number;
  /** Ends the solve with the best model so far. */
  readonly signal?: AbortSignal;
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

/** What every fit takes, of matrices or of a table. */
export interface ModelOptions extends SolveOptions {
  /** Squared error, yes or no, or counts. Default "gaussian"; under `auto`, "binomial" for a target with two values. */
  readonly family?: (typeof FAMILY_CHOICES)[number];
  /** Held-out error decides on whichever of `shapes`, `calendar` and `transform` are left out. */
  readonly auto?: boolean;
  /** Each column is one feature with a learned shape, and the budgets count columns. Default "none". */
  readonly shapes?: (typeof SHAPES)[number];
  /** Features from each column of dates: weekend, weekday, month, hour and trend. */
  readonly calendar?: boolean;
  /** "log" fits the target's logarithm. Predictions and scores are in its own units. Default "none". */
  readonly transform?: (typeof TRANSFORMS)[number];
  /** The most features at one vertex. Each of these five is tuned if left out; an array is a grid. */
  readonly local?: number | readonly number[] | null;
  /** The most features over all vertices. */
  readonly global?: number | readonly number[] | null;
  /** The most (edge, feature) pairs where only one end uses the feature. */
  readonly changes?: number | readonly number[] | null;
  /** The weight on squared coefficients, of the scaled data. Above 0. */
  readonly ridge?: number | readonly number[] | null;
  /** The weight on differences between neighbours: squared, or for sum-of-norms their norm. */
  readonly smooth?: number | readonly number[];
  /** In place of `smooth`, for a "smooth" intercept. Default: tuned if `smooth` is, and else the same. */
  readonly interceptSmooth?: number | readonly number[];
  /** For sum-of-norms: the weight on absolute coefficients, or 0 for none. Tuned if left out. */
  readonly lasso?: number | readonly number[];
  /** For sum-of-norms: where to stop with the status "iteration-limit". Default 10,000. */
  readonly maxIterations?: number;
  /** Re-estimates the chosen support with this ridge weight. Default: no refit. */
  readonly refit?: number | null;
  /** The smallest model that predicts about as well as any, or the best. Default "smallest". */
  readonly prefer?: "smallest" | "best";
  /** "paper": the paper's grid for the weights that are left out, and its refit with √ridge. */
  readonly preset?: "paper";
  /** Divide by standard deviations over all rows, within each vertex, or not at all. Default "global". */
  readonly scale?: Scale;
  /** Default "vertex", or "smooth" when the median vertex has fewer than 10 rows. */
  readonly intercept?: Intercept;
  /** Default "exact". */
  readonly method?: MethodName;
  /** For dealing rows into folds. Default 0. */
  readonly seed?: number;
  /** Default: one a core, at most 8. The model does not depend on it. */
  readonly threads?: number;
  /** Hears each of the model's warnings as soon as it is known, some before the tuning starts. */
  readonly onWarning?: (warning: string) => void;
  /** Hears the same, each with its code and what it concerns. */
  readonly onCodedWarning?: (warning: Warning) => void;
}
