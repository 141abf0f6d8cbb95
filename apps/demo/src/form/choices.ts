import type { ReadOptions } from "@slowvary/table";
import type { FitOptions, StatisticsOptions } from "slowvary";
import type { ColumnPreview } from "../worker/preview.js";

/** The form's fields, as typed. An empty text means "not chosen". */
export interface Choices {
  readonly target: string;
  /** A family of the library's. Without one, a target with two values is yes or no. */
  readonly family: string;
  readonly positive: string;
  readonly exposure: string;
  readonly by: string;
  /** A part of a date, or "bins". */
  readonly grouping: string;
  readonly bins: string;
  /** A kind that the library takes, or "knn", "radius" or "file". */
  readonly graph: string;
  readonly neighbours: string;
  readonly radius: string;
  readonly x: string;
  readonly y: string;
  readonly graphFile?: File;
  readonly coordinatesFile?: File;
  /** The columns that the user ticked or cleared. The others follow the library's default. */
  readonly ticked: ReadonlyMap<string, boolean>;
  readonly categorical: ReadonlySet<string>;
  /** Whether held-out error decides on shapes, calendar terms and the logarithm. */
  readonly auto: boolean;
  readonly weights: string;
  readonly missing: string;
  readonly decimal: string;
  readonly dateOrder: string;
  readonly encoding: string;
  readonly sheet: string;
}

export const NO_CHOICES: Choices = {
  ...{ target: "", by: "", grouping: "", bins: "10", weights: "" },
  ...{ family: "", positive: "", exposure: "" },
  ...{ graph: "", neighbours: "4", radius: "", x: "", y: "" },
  ...{ ticked: new Map(), categorical: new Set(), auto: true },
  ...{ missing: "", decimal: "", dateOrder: "", encoding: "", sheet: "" },
};

/** The options that act on rows, and those that a fit from statistics still needs. */
export interface DataOptions {
  readonly rows: StatisticsOptions;
  readonly graph: Pick<FitOptions, "graph" | "coordinates">;
  readonly auto?: boolean;
  /** Absent if none was chosen or found. */
  readonly family?: Pick<FitOptions, "family" | "positive" | "exposure">;
}

/** The family that was chosen, or else found. */
export function familyOf(
  choices: Choices,
  columns: readonly ColumnPreview[],
): FitOptions["family"] {
  const { outcomes } = columns.find(({ name }) => name === choices.target) ?? {};
  return (choices.family as FitOptions["family"] | "") || (outcomes && "binomial");
}

function familyOptions(choices: Choices, columns: readonly ColumnPreview[]): DataOptions["family"] {
  const family = familyOf(choices, columns);
  const { positive, exposure } = choices;
  return (
    family && {
      family,
      ...(family === "binomial" && positive !== "" && { positive }),
      ...(family === "poisson" && exposure !== "" && { exposure }),
    }
  );
}

export function usesCoordinates({ by, graph }: Choices): boolean {
  return by !== "" && (graph === "knn" || graph === "radius");
}

function coordinateColumns(choices: Choices): string[] | undefined {
  const { coordinatesFile, x, y } = choices;
  return usesCoordinates(choices) && !coordinatesFile ? [x, y] : undefined;
}

/** What a column is used for, if that keeps it from being a feature. */
export function roleOf(name: string, choices: Choices): string | undefined {
  if (name === choices.target) return "target";
  if (name === choices.weights) return "weights";
  if (name === choices.exposure && choices.family === "poisson") return "exposure";
  // A column that is cut into groups still varies within each.
  return name === choices.by && choices.grouping === "" ? "vertex" : undefined;
}

export function isFeature({ name, usual, kind }: ColumnPreview, choices: Choices): boolean {
  const spokenFor = name === choices.by || coordinateColumns(choices)?.includes(name);
  const wanted = usual || (choices.auto && kind === "date");
  return !roleOf(name, choices) && (choices.ticked.get(name) ?? (wanted && !spokenFor));
}

export function readOptionsOf(choices: Choices): ReadOptions {
  const { decimal, dateOrder, encoding, sheet } = choices;
  const given = Object.entries({ decimal, dateOrder, encoding, sheet })
    .map(([name, value]) => [name, value.trim()])
    .filter(([, value]) => value !== "");
  // A comma between digits is a decimal mark, as in -200,0.
  const tokens = choices.missing.split(/;|(?<!\d),|,(?!\d)/).map((token) => token.trim());
  return { ...Object.fromEntries(given), missing: tokens.filter((token) => token !== "") };
}

export function dataOptionsOf(choices: Choices, columns: readonly ColumnPreview[]): DataOptions {
  const { target, by, grouping, bins, weights, coordinatesFile, auto } = choices;
  const features = columns.filter((column) => isFeature(column, choices)).map(({ name }) => name);
  const part = grouping === "bins" ? `bins=${Number(bins)}` : grouping;
  // Once calendar terms are asked for, only `drop` keeps a date from giving them.
  const drop = columns
    .filter(({ name, kind }) => auto && kind === "date" && name !== by && !features.includes(name))
    .map(({ name }) => name);
  const rows = {
    ...readOptionsOf(choices),
    target,
    by: by === "" ? undefined : part === "" ? by : `${by}:${part}`,
    weights: weights || undefined,
    features,
    ...(drop.length > 0 && { drop }),
    categorical: features.filter((name) => choices.categorical.has(name)),
    coordinates: coordinateColumns(choices),
  };
  const family = familyOptions(choices, columns);
  if (by === "") return { rows, graph: {}, auto, family };
  const coordinates = usesCoordinates(choices) ? (rows.coordinates ?? coordinatesFile) : undefined;
  return { rows, graph: { graph: graphOf(choices), coordinates }, auto, family };
}

function graphOf({ graph, neighbours, radius, graphFile }: Choices): FitOptions["graph"] {
  if (graph === "knn") return `knn=${Number(neighbours)}`;
  if (graph === "radius") return `radius=${Number(radius)}`;
  return graph === "file" ? graphFile : graph || undefined;
}

/** Dates are seldom wanted one by one, so they start out grouped. */
export function usualGrouping(column: ColumnPreview | undefined): string {
  if (column?.kind !== "date") return "";
  return column.hourly ? "hour" : "month";
}

/** The choices that still make sense with other columns, as after dropping a corrected file. */
export function keptFor(choices: Choices, columns: readonly ColumnPreview[]): Choices {
  const kept = (name: string): string => (columns.some((c) => c.name === name) ? name : "");
  const [target, by, weights, x, y] = (["target", "by", "weights", "x", "y"] as const).map(
    (field) => kept(choices[field]),
  );
  const [grouping, graph] = by === "" ? ["", ""] : [choices.grouping, choices.graph];
  return {
    ...choices,
    target,
    by,
    weights,
    x,
    y,
    grouping,
    graph,
    exposure: kept(choices.exposure),
  };
}
