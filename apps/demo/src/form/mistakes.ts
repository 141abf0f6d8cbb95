import { counted, quote } from "@slowvary/problem";
import type { ColumnPreview } from "../worker/preview.js";
import { familyOf, isFeature, usesCoordinates, type Choices } from "./choices.js";

/** Each field's name on the page. */
export const LABELS = {
  files: "Data file",
  target: "Predict",
  family: "Kind of target",
  positive: "Which is yes",
  exposure: "Exposure",
  by: "A model for each",
  grouping: "Grouped by",
  bins: "Number of bins",
  graph: "Neighbours",
  neighbours: "How many",
  radius: "Distance",
  x: "Longitude or x",
  y: "Latitude or y",
  graphFile: "Graph file",
  coordinatesFile: "Or a file of places",
  features: "Features",
  weights: "Row weights",
  missing: "Missing values",
  decimal: "Decimal mark",
  dateOrder: "Date order",
  encoding: "Encoding",
  sheet: "Sheet",
} as const;

export type Field = keyof typeof LABELS;
export type Mistakes = Partial<Record<Field, string>>;

/** From here, tuning takes many seconds and a proof seldom ends. */
const MANY_FEATURES = 200;

/** What to know before fitting hundreds of features, as far as the first rows show them. */
export function widthCaution(
  choices: Choices,
  columns: readonly ColumnPreview[],
): string | undefined {
  const ticked = columns.filter((column) => isFeature(column, choices));
  const count = ticked.reduce((sum, { levels = 1 }) => sum + levels, 0);
  if (count < MANY_FEATURES) return undefined;
  const source = count > ticked.length ? ", counting each level of a category" : "";
  return (
    `The ticked columns give about ${counted(count, "feature")}${source}. Tuning may take a minute, ` +
    "and the proof may not finish. To be quicker, tick fewer; Stop keeps the best model so far."
  );
}

/** What can be seen to be wrong without reading the rows. */
export function findMistakes(choices: Choices, columns: readonly ColumnPreview[]): Mistakes {
  const { target, by, grouping, graph, x, y, weights } = choices;
  const mistakes: Mistakes = {};
  const family = familyOf(choices, columns);
  const [kind, byKind] = [target, by].map((name) => columns.find((c) => c.name === name)?.kind);
  const isCount = (text: string): boolean => /^\d+$/.test(text.trim()) && Number(text) > 0;

  if (target === "") mistakes.target = "Choose the column to predict.";
  else if (kind === "date" || (kind === "text" && family !== "binomial")) {
    const held = kind === "text" ? "text" : "dates";
    mistakes.target = `${quote(target)} holds ${held}. Choose a column of numbers, or one with two values.`;
  }
  if (family === "poisson" && choices.exposure !== "" && choices.exposure === target) {
    mistakes.exposure = "This is the column to predict. Choose another.";
  }
  if (by !== "" && by === target) mistakes.by = "This is the column to predict. Choose another.";
  if (weights !== "" && weights === target) {
    mistakes.weights = "This is the column to predict. Choose another.";
  }
  if (grouping === "bins" && (byKind === "text" || byKind === "date")) {
    mistakes.grouping = `Bins are of numbers, which ${quote(by)} does not hold.`;
  }
  if (by !== "" && grouping === "bins" && !(isCount(choices.bins) && +choices.bins <= 1000)) {
    mistakes.bins = "Give a whole number from 1 to 1000.";
  }
  if (by !== "" && graph === "file" && !choices.graphFile) {
    mistakes.graphFile = "Choose a file of edges, a GAL file or GeoJSON polygons.";
  }
  if (usesCoordinates(choices)) {
    if (graph === "knn" && !isCount(choices.neighbours)) {
      mistakes.neighbours = "Give a whole number, 1 or more.";
    }
    if (graph === "radius" && !(Number(choices.radius) > 0)) {
      mistakes.radius = "Give a distance above 0.";
    }
    if (!choices.coordinatesFile && (x === "" || y === "" || x === y)) {
      mistakes[x === "" ? "x" : "y"] = "Choose two different columns, or a file of places.";
    }
  }
  if (!columns.some((column) => isFeature(column, choices))) {
    mistakes.features = "Tick at least one column to predict from.";
  }
  return mistakes;
}
