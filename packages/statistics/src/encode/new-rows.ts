import { labelOfDateTime, nearestBlends, placeReader, type Blend } from "@slowvary/graphs";
import {
  DateReader,
  findColumn,
  forEachCell,
  indexOfName,
  keyOf,
  LabelReader,
  Missing,
  RULES,
  Styles,
} from "@slowvary/table";
import type { Batch, ReadSettings, TableHead } from "@slowvary/table";
import { CALENDAR, calendarValue, type CalendarPart } from "../calendar.js";
import { binOf } from "../gather/bins.js";
import { exposuresOf } from "../gather/numbers-of.js";
import type { InputColumn, Inputs } from "../inputs.js";
import { Encoder, NO_SLOT, type CellSpelling, type Codebook, type Encoded } from "./encoder.js";

const NEEDED = "(which the model needs)";

/** Reads a table's rows the way a model's own were read. */
export class NewRows {
  private readonly spelling: CellSpelling;

  constructor(
    private readonly table: TableHead,
    private readonly inputs: Inputs,
    settings: ReadSettings,
  ) {
    const { rules = RULES.current } = settings;
    const missing = new Missing([...inputs.spelling.missing, ...settings.missing], rules);
    this.spelling = {
      rules,
      styles: rules > RULES.first ? new Styles(inputs.spelling.columns ?? []) : undefined,
      missing,
      decimal: settings.decimal,
      usualDecimal: inputs.spelling.decimal,
      dateOrder: settings.dateOrder,
      usualDateOrder: inputs.spelling.dateOrder,
    };
  }

  /**
   * A column's features, numbered from `first`. `onGap` hears of each missing number, as null, and
   * of each level that the model lacks, which gets `NO_SLOT`.
   */
  features(
    column: InputColumn,
    first: number,
    onGap: (key: string | null) => void = () => undefined,
  ): (batch: Batch) => Encoded {
    const codebook = codebookOf(column, first, onGap);
    if (column.part) return this.calendarTerm(column.name, column.part, codebook);
    const encoder = new Encoder(codebook, this.spelling);
    encoder.start(this.table, findColumn(this.table, column.name, NEEDED));
    return (batch) => {
      encoder.encode(column.kind, batch, new Float64Array(batch.rows.length).fill(1));
      return encoder;
    };
  }

  /** A column of numbers, booleans or dates, with NaN for a missing value. */
  numbers(name: string, kind: "number" | "boolean" | "date"): (batch: Batch) => number[] {
    const encode = this.features({ name, kind, fill: NaN }, 0);
    return (batch) => [...encode(batch).values.subarray(0, batch.rows.length)];
  }

  /** If the model has an exposure: each row's, or NaN. */
  exposures(): ((batch: Batch) => Float64Array) | undefined {
    const { table, inputs, spelling } = this;
    if (inputs.exposure === undefined) return undefined;
    return exposuresOf(table, findColumn(table, inputs.exposure, NEEDED), spelling);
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
    const blendNear = nearestBlends(inputs.places, labels);
    return (batch) => {
      const points = readPoints?.(batch);
      return readKeys(batch).map((key, r) => {
        const own = key === null ? undefined : blends.get(key);
        return { key, blend: own ?? blendNear(key, points?.[r]), own: own !== undefined };
      });
    };
  }

  private calendarTerm(
    name: string,
    part: CalendarPart,
    codebook: Codebook,
  ): (batch: Batch) => Encoded {
    const read = this.numbers(name, "date");
    const { levels } = CALENDAR[part];
    return (batch) => {
      const values = Float64Array.from(read(batch), (days) => calendarValue(part, days));
      const slots = Int32Array.from(values, (value, r) => {
        const missing = Number.isNaN(value);
        values[r] = missing ? codebook.missingValue : levels ? 1 : value;
        if (missing) return codebook.missingSlot();
        return levels ? codebook.levelSlot(levels[value]) : codebook.numberSlot(value);
      });
      return { slots, values };
    };
  }

  private vertexKeys(labels: readonly string[]): (batch: Batch) => (string | null)[] {
    const { by } = this.inputs;
    if (!by) return ({ rows }) => rows.map(() => keyOf(labels[0]));
    const { column: name, cuts, part } = by;
    if (cuts) {
      const read = this.numbers(name, "number");
      return (batch) =>
        read(batch).map((value) => (Number.isNaN(value) ? null : labels[binOf(cuts, value)]));
    }
    const { table, spelling } = this;
    const column = findColumn(table, name, NEEDED);
    if (!part) {
      const reader = new LabelReader(table, column, spelling);
      return this.mapCells(column, (cell) => {
        const label = reader.read(cell);
        return label === null ? null : keyOf(label);
      });
    }
    const dates = new DateReader(spelling.missing, spelling.dateOrder, spelling.styles);
    dates.learnFrom(table, column, spelling.usualDateOrder);
    dates.dottedTimes ||= part === "hour";
    const orderMatters = part !== "hour" && part !== "year";
    return this.mapCells(column, (cell) => {
      const dateTime = orderMatters ? dates.read(cell) : dates.readings(cell)?.dmy;
      return dateTime ? labelOfDateTime(dateTime, part, cell) : null;
    });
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

/** A model's codebook is closed: it has the slots that the fit ended with. */
function codebookOf(
  column: InputColumn,
  first: number,
  onGap: (key: string | null) => void,
): Codebook {
  const isText = column.kind === "text";
  const levels = new Map(
    (isText ? column.levels : []).map((level, k) => [
      level === null ? null : keyOf(level),
      first + k,
    ]),
  );
  const slotOf = (key: string | null): number => {
    const slot = levels.get(key);
    if (slot === undefined) onGap(key);
    return slot ?? (isText ? NO_SLOT : first);
  };
  return {
    numberSlot: () => first,
    levelSlot: (label) => slotOf(keyOf(label)),
    missingSlot: () => slotOf(null),
    missingValue: isText ? 1 : column.fill,
  };
}
