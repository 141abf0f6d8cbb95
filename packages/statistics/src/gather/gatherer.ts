import { isGeographic, placeReader, type Grouping, type MeanPoint } from "@slowvary/graphs";
import { createWarning, quote, quoteList, type Warning } from "@slowvary/problem";
import {
  CellError,
  findColumn,
  forEachCell,
  judgeColumn,
  looseName,
  Missing,
  nameOf,
  NumberReader,
} from "@slowvary/table";
import type { Batch, TableHead } from "@slowvary/table";
import type { Encoded } from "../encode/encoder.js";
import type { Bucket } from "../folds/buckets.js";
import type { SplitSettings } from "../folds/options.js";
import { splitterFor, type Splitter } from "../folds/splitter.js";
import type { TableSettings } from "../options.js";
import type { TableStatistics } from "../statistics.js";
import type { Context } from "./context.js";
import { FeatureColumn } from "./feature-column.js";
import { assignRoles, type Roles } from "./roles.js";
import { Terms } from "./terms.js";
import { sorterFor, type Sorter } from "./vertices.js";

/** Sums tables with the same columns into raw moments, in one pass. */
export class Gatherer {
  private readonly context: Context;
  private readonly header: readonly string[];
  private readonly roles: Roles;
  private readonly features: FeatureColumn[];
  private readonly sorter: Sorter;
  private readonly splitter: Splitter | undefined;
  private readonly dropped = { target: 0, vertex: 0, weight: 0 };

  /** The columns' kinds are judged on the samples of `first`, one or more of the tables to come. */
  constructor(
    first: readonly TableHead[],
    private readonly settings: TableSettings,
    split?: SplitSettings,
  ) {
    const { decimal, dateOrder } = settings;
    const missing = new Missing(settings.missing);
    const context = (this.context = {
      missing,
      decimal,
      dateOrder,
      terms: new Terms(),
      folds: split?.folds,
      warnings: [],
    });
    const roles = (this.roles = assignRoles(first[0], settings));
    // `flatMap` is some twenty times slower than `concat`.
    const cellsOf = (name: string): unknown[] =>
      first.reduce<unknown[]>((cells, table) => {
        const c = this.indexIn(table, name);
        return cells.concat(table.sample.map((row) => row[c]));
      }, []);

    this.header = first[0].columns;
    context.terms.add({ column: roles.target, role: "value", placeholder: 0 }, 0);
    this.features = roles.features.map((name) => {
      const column = new FeatureColumn(
        name,
        roles.named.has(name),
        roles.categorical.has(name),
        context,
      );
      column.judge(cellsOf(name));
      return column;
    });
    const { by } = roles;
    const dated =
      by && !by.part && !by.bins && judgeColumn(cellsOf(by.column), missing).kind === "date";
    const grouping = dated ? ({ ...by, part: "moment" } satisfies Grouping) : by;
    this.sorter = sorterFor(grouping, context);
    this.splitter = split && splitterFor(first, grouping, split, context);
  }

  /** A function that takes the batches of one table. */
  open(table: TableHead): (batch: Batch) => void {
    const { roles, context, features, sorter } = this;
    this.warnOfExtraColumns(table);
    for (const column of features) column.start(table, this.indexIn(table, column.profile.name));
    const readTargets = this.numbersOf(table, roles.target, true);
    const readWeights = this.weightsOf(table);
    const byColumn = roles.by ? this.indexIn(table, roles.by.column) : 0;
    const keyOf = sorter.reader(table, byColumn);
    const axes = roles.coordinates?.map((name) => this.indexIn(table, name));
    const readPlaces = axes && placeReader(table, axes, context);
    const wraps = roles.coordinates !== undefined && isGeographic(roles.coordinates);
    const readBuckets = this.splitter?.open(table);

    return (batch) => {
      const targets = readTargets(batch);
      const weights = readWeights(batch);
      const keys = new Array<unknown>(weights.length);
      forEachCell(table, batch, byColumn, (cell, r) => {
        const usable = !Number.isNaN(targets[r]) && weights[r] > 0;
        if (usable && (keys[r] = keyOf(cell)) !== null) return;
        const lacking = usable ? "vertex" : Number.isNaN(targets[r]) ? "target" : "weight";
        this.dropped[lacking]++;
        weights[r] = 0;
      });
      const active = features.flatMap((column) => column.encode(batch, weights) ?? []);
      const places = readPlaces?.(batch).map((point, r): MeanPoint | undefined => {
        return point && { x: point.x, y: point.y, weight: weights[r], wraps };
      });
      const buckets = readBuckets?.(batch, weights);
      this.addRows(active, targets, weights, keys, places, buckets);
    };
  }

  finish(warnings: readonly Warning[]): TableStatistics {
    const { context, settings } = this;
    const { sums, by, dateOrder = settings.dateOrder } = this.sorter.finish();
    return {
      by,
      header: this.header,
      columns: this.features.map((column) => column.finish()),
      terms: context.terms.list,
      sums,
      coordinates: this.roles.coordinates,
      spelling: { missing: settings.missing, decimal: settings.decimal, dateOrder },
      dropped: this.dropped,
      split: this.splitter?.finish(),
      warnings: [...warnings, ...context.warnings],
    };
  }

  private addRows(
    columns: readonly Encoded[],
    targets: Float64Array,
    weights: Float64Array,
    keys: readonly unknown[],
    places: readonly (MeanPoint | undefined)[] | undefined,
    buckets: readonly Bucket[] | undefined,
  ): void {
    const blank = this.context.terms.blankRow();
    const row = blank.slice();
    const slots = columns.map((column) => column.slots);
    const values = columns.map((column) => column.values);
    for (let r = 0; r < weights.length; r++) {
      if (weights[r] === 0) continue;
      row.set(blank);
      row[0] = targets[r];
      for (let c = 0; c < slots.length; c++) row[slots[c][r]] = values[c][r];
      this.sorter.add(keys[r], row, {
        weight: weights[r],
        place: places?.[r],
        bucket: buckets?.[r],
      });
    }
  }

  private numbersOf(
    table: TableHead,
    name: string,
    booleans: boolean,
  ): (batch: Batch) => Float64Array {
    const column = this.indexIn(table, name);
    const cells = table.sample.slice(0, 1000).map((row) => row[column]);
    const binary = booleans && judgeColumn(cells, this.context.missing).kind === "boolean";
    const reader = new NumberReader(table, column, this.context, binary);
    return (batch) => {
      const values = new Float64Array(batch.rows.length);
      forEachCell(table, batch, column, (cell, r) => (values[r] = reader.require(cell)));
      return values;
    };
  }

  private weightsOf(table: TableHead): (batch: Batch) => Float64Array {
    const name = this.roles.weights;
    if (name === undefined) return ({ rows }) => new Float64Array(rows.length).fill(1);
    const [read, column] = [this.numbersOf(table, name, false), this.indexIn(table, name)];
    return (batch) => {
      const weights = read(batch);
      forEachCell(table, batch, column, (cell, r) => {
        if (weights[r] < 0) {
          throw new CellError(`a weight must be 0 or more, but is ${quote(cell)}.`, {
            code: "out-of-range",
            option: "weights",
            cell: String(cell),
          });
        }
      });
      return weights;
    };
  }

  private indexIn(table: TableHead, name: string): number {
    return findColumn(table, name, "(which the first file has)");
  }

  private warnOfExtraColumns(table: TableHead): void {
    const known = new Set(this.header.map(looseName));
    const extra = table.columns.filter((name) => !known.has(looseName(name)));
    if (extra.length === 0) return;
    this.context.warnings.push(
      createWarning(`${nameOf(table)}: left out ${quoteList(extra)}, which the first file lacks.`, {
        code: "left-out-columns",
        file: table.name,
      }),
    );
  }
}
