import { labelOfMoment } from "./gather/vertices.js";
import { isGeographic, placeReader, Space, type Point } from "./graphs/geometry.js";
import type { InputColumn, Inputs } from "./inputs.js";
import { findColumn, indexOfName } from "./names.js";
import type { ReadSettings } from "./options.js";
import { forEachCell, type Batch, type TableHead } from "./table.js";
import { daysOf } from "./values/date-parts.js";
import { DateReader } from "./values/date-reader.js";
import { keyOf, LabelReader } from "./values/labels.js";
import { Missing } from "./values/missing.js";
import { NumberReader, type NumberSpelling } from "./values/number-reader.js";

/** Vertices with their shares of a row's prediction, which sum to 1. Empty if the row has none. */
export type Blend = readonly { readonly vertex: number; readonly share: number }[];

const NEEDED = "(which the model needs)";

/** Reads a table's rows the way a model's own were read. */
export class NewRows {
  private readonly spelling: NumberSpelling;

  constructor(
    private readonly table: TableHead,
    private readonly inputs: Inputs,
    private readonly settings: ReadSettings,
  ) {
    const missing = new Missing([...inputs.spelling.missing, ...settings.missing]);
    this.spelling = { missing, decimal: settings.decimal, usualDecimal: inputs.spelling.decimal };
  }

  /** A column of numbers, booleans or dates, with NaN for a missing value. */
  numbers({ name, kind }: InputColumn): (batch: Batch) => number[] {
    const column = findColumn(this.table, name, NEEDED);
    if (kind !== "date") {
      const reader = new NumberReader(this.table, column, this.spelling, kind === "boolean");
      return this.mapCells(column, (cell) => reader.require(cell));
    }
    const dates = this.dateReader(column);
    return this.mapCells(column, (cell) => {
      const moment = dates.read(cell);
      return moment ? daysOf(moment) : NaN;
    });
  }

  /** A text column, as keys to match levels by, with null for a missing value. */
  keys(name: string): (batch: Batch) => (string | null)[] {
    const column = findColumn(this.table, name, NEEDED);
    const reader = new LabelReader(this.table, column, this.spelling);
    return this.mapCells(column, (cell) => {
      const label = reader.read(cell);
      return label === null ? null : keyOf(label);
    });
  }

  /** Each row's vertex key and blend: its own vertex, or else those nearest to where it is. */
  vertices(
    labels: readonly string[],
  ): (batch: Batch) => { key: string | null; blend: Blend; own: boolean }[] {
    const { table, inputs } = this;
    const blends = new Map(labels.map((label, vertex) => [keyOf(label), [{ vertex, share: 1 }]]));
    const axes = inputs.places?.columns.map((name) => indexOfName(table.columns, name));
    const readPoints = axes?.every((c) => c >= 0)
      ? placeReader(table, axes, this.spelling)
      : undefined;
    const labelled = !readPoints || !inputs.by || indexOfName(table.columns, inputs.by.column) >= 0;
    const readKeys = labelled ? this.vertexKeys(labels) : ({ rows }: Batch) => rows.map(() => null);
    const blendNear = nearestBlends(inputs, labels);
    return (batch) => {
      const points = readPoints?.(batch);
      return readKeys(batch).map((key, r) => {
        const own = key === null ? undefined : blends.get(key);
        return { key, blend: own ?? blendNear(key, points?.[r]), own: own !== undefined };
      });
    };
  }

  private vertexKeys(labels: readonly string[]): (batch: Batch) => (string | null)[] {
    const { by } = this.inputs;
    if (!by) return ({ rows }) => rows.map(() => keyOf(labels[0]));
    const { column: name, cuts, part } = by;
    if (cuts) {
      const read = this.numbers({ name, kind: "number", fill: NaN });
      const binOf = (value: number): number => cuts.findLastIndex((cut) => value > cut) + 1;
      return (batch) =>
        read(batch).map((value) => (Number.isNaN(value) ? null : labels[binOf(value)]));
    }
    if (!part) return this.keys(name);
    const column = findColumn(this.table, name, NEEDED);
    const dates = this.dateReader(column);
    dates.dottedTimes ||= part === "hour";
    const orderMatters = part !== "hour" && part !== "year";
    return this.mapCells(column, (cell) => {
      const moment = orderMatters ? dates.read(cell) : dates.readings(cell)?.dmy;
      return moment ? labelOfMoment(moment, part, cell) : null;
    });
  }

  /** The order is the user's, or else what these rows show, or else that of the model's rows. */
  private dateReader(column: number): DateReader {
    const dates = new DateReader(this.spelling.missing, this.settings.dateOrder);
    dates.learnFrom(this.table, column);
    dates.order ??= this.inputs.spelling.dateOrder;
    return dates;
  }

  private mapCells<Value>(
    column: number,
    read: (cell: unknown) => Value,
  ): (batch: Batch) => Value[] {
    return (batch) => {
      const values: Value[] = [];
      forEachCell(this.table, batch, column, (cell) => values.push(read(cell)));
      return values;
    };
  }
}

/** The nearest vertices, weighted by inverse distance, to a point or else to a place on record. */
function nearestBlends(
  { places }: Inputs,
  labels: readonly string[],
): (key: string | null, point?: Point) => Blend {
  if (!places) return () => [];
  const recorded = new Map(places.points.map((point) => [keyOf(point.label), point]));
  const located = [...labels.keys()].filter((t) => recorded.has(keyOf(labels[t])));
  const space = new Space(
    located.map((t) => recorded.get(keyOf(labels[t]))!),
    isGeographic(places.columns),
  );
  return (key, given) => {
    const point = given ?? (key === null ? undefined : recorded.get(key));
    const near = point ? space.nearest(point, places.nearest) : [];
    const weights = near.map(({ distance }) =>
      near[0].distance === 0 ? +(distance === 0) : 1 / distance,
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return near.map(({ index }, k) => ({ vertex: located[index], share: weights[k] / total }));
  };
}
