import { InputError } from "./input-error.js";
import { mostKeptRows } from "./moments.js";
import { counted } from "./wording.js";

/** The largest input that is accepted. */
export const LIMITS = {
  features: 5_000,
  /** In one column. */
  levels: 2_000,
  vertices: 50_000,
  edges: 2_000_000,
  /** Characters in one cell. */
  cell: 1_000_000,
  /** For a yes-or-no or count target: rows, times five more than the columns. */
  heldCells: 80_000_000,
  /** Bytes in the rows or square matrices of all vertices together. */
  bytes: 4e9,
} as const;

/** How many rows of `columns` numbers stand for a vertex of `count` rows: its own, or a matrix's. */
export function heldRows(count: number, columns: number): number {
  return count > mostKeptRows(columns) ? columns : Math.min(columns, count + 1);
}

/**
 * Refuses a problem before its statistics are allocated. They hold `held` rows of `columns` numbers:
 * by default, a square matrix for each vertex.
 */
export function checkSize(
  vertices: number,
  features: number,
  columns = features + 1,
  held = vertices * columns,
): void {
  if (features > LIMITS.features) {
    throw new InputError(
      `There are more than ${counted(LIMITS.features, "feature")}, which is the limit.`,
      {
        code: "too-large",
        option: "features",
        advice: "Choose fewer with --features or --drop; a text column gives one for each level.",
      },
    );
  }
  if (vertices > LIMITS.vertices) {
    throw new InputError(
      `There are more than ${counted(LIMITS.vertices, "vertex", "vertices")}, which is the limit.`,
      {
        code: "too-large",
        option: "by",
        advice: "Group them, for instance with --by COLUMN:bins=20 or --by COLUMN:month.",
      },
    );
  }
  if (8 * held * columns > LIMITS.bytes) {
    throw new InputError(
      `${counted(vertices, "vertex", "vertices")} with ${counted(features, "feature")} need more ` +
        `than ${LIMITS.bytes / 1e9} GB of statistics, which is the limit.`,
      {
        code: "too-large",
        option: "features",
        advice: "Choose fewer features with --features or --drop, or fewer vertices with --by.",
      },
    );
  }
}

/** Tuning holds each fold's own, training and held-out statistics beside the whole. */
export function checkTuningSize(
  vertices: number,
  columns: number,
  held: number,
  folds: number,
): void {
  if (8 * held * columns * (3 * folds + 1) <= LIMITS.bytes) return;
  throw new InputError(
    `Tuning on ${counted(vertices, "vertex", "vertices")} and ${counted(folds, "fold")} needs more than ` +
      `${LIMITS.bytes / 1e9} GB of statistics, which is the limit. Use fewer --folds or features, ` +
      "or give one value for each budget and weight.",
    { code: "too-large", option: "folds" },
  );
}

/** Refuses to turn kept rows into a Gram matrix at each vertex, where so many copies are held. */
export function checkGramSize(vertices: number, features: number, copies: number): void {
  if (8 * vertices * features ** 2 * copies <= LIMITS.bytes) return;
  throw new InputError(
    `These settings need a matrix for each of ${counted(vertices, "vertex", "vertices")}, and so ` +
      `more than ${LIMITS.bytes / 1e9} GB, which is the limit.`,
    {
      code: "too-large",
      option: "features",
      advice: "Use --changes 0 with the default method, fewer features, or fewer vertices.",
    },
  );
}
