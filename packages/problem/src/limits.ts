import { InputError } from "./input-error.js";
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
  /** Bytes in the square matrices of all vertices together. */
  bytes: 4e9,
} as const;

/** Refuses a problem before its matrices, of `columns` rows and columns each, are allocated. */
export function checkSize(vertices: number, features: number, columns = features + 1): void {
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
  if (8 * vertices * columns ** 2 > LIMITS.bytes) {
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
export function checkTuningSize(vertices: number, columns: number, folds: number): void {
  if (8 * vertices * columns ** 2 * (3 * folds + 1) <= LIMITS.bytes) return;
  throw new InputError(
    `Tuning on ${counted(vertices, "vertex", "vertices")} and ${counted(folds, "fold")} needs more than ` +
      `${LIMITS.bytes / 1e9} GB of statistics, which is the limit. Use fewer --folds or features, ` +
      "or give one value for each budget and weight.",
    { code: "too-large", option: "folds" },
  );
}
