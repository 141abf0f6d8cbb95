import { isGeographic, type MeanPoint } from "@slowvary/graphs";
import { InputError, quote, quoteList } from "@slowvary/problem";
import type { Bucket, TableStatistics } from "@slowvary/statistics";
import { judgeColumn, keyOf } from "@slowvary/table";
import type { Value } from "../engine.js";
import { Cells } from "../read/cells.js";
import { numberOf } from "../read/numbers.js";
import { vertexKeyOf, type VertexKey } from "../read/vertex.js";
import type { Sampled } from "../sampled.js";
import type { Source } from "../source.js";
import { double, NO_NUMBER } from "../text.js";
import type { FoldKey } from "../folds.js";

/** Why a row is not used, in the order in which a file's reader would say so. */
const [USED, NEGATIVE_WEIGHT, NO_TARGET, NO_WEIGHT, OFF_THE_GLOBE] = [0, 1, 2, 3, 4];

/** Where the rows with the same keys go. */
export type Destination =
  | { readonly dropped: keyof TableStatistics["dropped"] }
  | { readonly vertex: string; readonly bucket: Bucket | undefined };

/** What every pass of sums has in common: which rows are used, and how they are grouped. */
export class Grouping {
  readonly cells: Cells;
  readonly target: string;
  readonly weight: string | undefined;
  readonly vertex: VertexKey;
  /** Two numbers, if the vertices have places. */
  readonly axes: readonly string[];
  readonly fold: FoldKey | undefined;
  private readonly wraps: boolean;

  constructor(
    source: Source,
    readonly sampled: Sampled,
  ) {
    const { sample, gatherer, statistics, folds } = sampled;
    const { roles, context } = gatherer;
    const cells = (this.cells = new Cells(source, sample, context));
    const c = sample.columns.indexOf(roles.target);
    const { kind } = judgeColumn(
      sample.sample.slice(0, 1000).map((row) => row[c]),
      context.missing,
    );
    this.target = numberOf(cells, roles.target, kind === "boolean");
    this.weight = roles.weights && numberOf(cells, roles.weights);
    this.vertex = vertexKeyOf(cells, statistics.by);
    this.axes = roles.coordinates?.map((name) => numberOf(cells, name)) ?? [];
    this.wraps = roles.coordinates !== undefined && isGeographic(roles.coordinates);
    this.fold = folds?.keyIn(cells, () => {
      const { keys, buckets } = statistics.sample!.reservoir;
      return new Map(keys.map((key, r) => [keyOf(String(key)), buckets[r]]));
    });
  }

  /** As SQL: the vertex, the fold if it is wanted, whether the row is used, and its side of the globe. */
  keys(withFolds: boolean): string[] {
    const {
      target,
      weight,
      axes: [x, y],
      wraps,
    } = this;
    const faults = [
      [weight && `${weight} < 0`, NEGATIVE_WEIGHT],
      [wraps && `abs(${x}) > 360 OR abs(${y}) > 90`, OFF_THE_GLOBE],
      [`${target} IS NULL`, NO_TARGET],
      [weight && `${weight} IS NULL OR ${weight} = 0`, NO_WEIGHT],
    ] as const;
    const cases = faults.flatMap(([test, code]) =>
      test ? `WHEN ${test} THEN ${double(code)}` : [],
    );
    return [
      this.vertex.key,
      (withFolds && this.fold?.key) || NO_NUMBER,
      `CASE ${cases.join(" ")} ELSE ${double(USED)} END`,
      // Longitudes are averaged apart on each side of ±180°, and joined across it afterwards.
      ...(wraps ? [`floor(${x} / 9e1)`] : []),
    ];
  }

  /** Of a row that begins with the keys. */
  destinationOf([key, fold, status]: readonly Value[], withFolds: boolean): Destination {
    const { weights, coordinates } = this.sampled.gatherer.roles;
    if (status === NEGATIVE_WEIGHT) {
      const message = `A weight must be 0 or more, but ${quote(weights)} holds a negative number.`;
      throw new InputError(message, { code: "out-of-range", option: "weights", column: weights });
    }
    if (status === OFF_THE_GLOBE) {
      throw new InputError(
        `Some of ${quoteList(coordinates!)} are not degrees. Rename the columns if they are planar.`,
        { code: "out-of-range", option: "coordinates" },
      );
    }
    if (status !== USED) return { dropped: status === NO_TARGET ? "target" : "weight" };
    const vertex = this.vertex.labelOf(key);
    if (vertex === null) return { dropped: "vertex" };
    return {
      vertex,
      bucket: withFolds ? this.fold?.bucketOf(fold as number | null, vertex) : undefined,
    };
  }

  /** From Σ w, Σ w·x and Σ w·y over the rows that have both. */
  placeOf([weight, x, y]: readonly Value[]): MeanPoint | undefined {
    if (typeof weight !== "number") return undefined;
    if (!Number.isFinite((x as number) + (y as number)))
      throw notFinite(this.sampled.gatherer.roles.coordinates![Number.isFinite(x) ? 1 : 0]);
    return { x: (x as number) / weight, y: (y as number) / weight, weight, wraps: this.wraps };
  }
}

export function notFinite(column: string): InputError {
  return new InputError(`${quote(column)} holds an infinity, or a number too large to square.`, {
    code: "not-a-number",
    column,
    advice: "Leave such rows out with WHERE, or make the value NULL.",
  });
}
