import { isGeographic, placeReader, type Grouping, type MeanPoint } from "@slowvary/graphs";
import { createWarning, quoteList, type Warning } from "@slowvary/problem";
import {
  findColumn,
  forEachCell,
  judgeColumn,
  looseName,
  Missing,
  nameOf,
  RULES,
  sampleSize,
  Styles,
} from "@slowvary/table";
import type { Batch, TableHead } from "@slowvary/table";
import type { Encoded } from "../encode/encoder.js";
import type { SplitSettings } from "../folds/options.js";
import type { Splitter } from "../folds/buckets.js";
import { splitterFor } from "../folds/splitter.js";
import type { TableSettings } from "../options.js";
import { dateColumnsOf, type DateColumn } from "../rows/date-column.js";
import { RowKeeper, type ReadRows, type RowNeeds } from "../rows/keeper.js";
import type { TableStatistics } from "../statistics.js";
import type { Context } from "./context.js";
import { FeatureColumn } from "./feature-column.js";
import { exposuresOf, weightsOf, type ReadNumbers } from "./numbers-of.js";
import { assignRoles, type Roles } from "./roles.js";
import { StandIns } from "./stand-ins.js";
import { TargetColumn } from "./target.js";
import { Terms } from "./terms.js";
import { listsVertices, sorterFor, type Sorter } from "./vertices.js";

/** Sums tables with the same columns into raw moments, in one pass. */
export class Gatherer {
  readonly context: Context;
  private readonly header: readonly string[];
  readonly roles: Roles;
  private readonly target: TargetColumn;
  readonly features: FeatureColumn[];
  private readonly sorter: Sorter;
  private readonly splitter: Splitter | undefined;
  /** The terms that are summed. Where features are to be learned, they are not the columns' own. */
  private readonly summed: Terms;
  private readonly dates: readonly DateColumn[];
  private readonly keeper: RowKeeper | undefined;
  private readonly standIns: StandIns;
  private readonly dropped: TableStatistics["dropped"] = { target: 0, vertex: 0, weight: 0 };

  /** The columns' kinds are judged on the samples of `first`, one or more of the tables to come. */
  constructor(
    first: readonly TableHead[],
    private readonly settings: TableSettings,
    split?: SplitSettings,
    private readonly needs?: RowNeeds,
    splitWith = splitterFor,
  ) {
    const { decimal, dateOrder } = settings;
    const missing = new Missing(settings.missing);
    const context = (this.context = {
      missing,
      decimal,
      dateOrder,
      styles: new Styles(),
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
    const learning = needs?.learning;
    const terms = (this.summed = learning ? new Terms() : context.terms);
    const target = { column: roles.target, role: "value", placeholder: 0 } as const;
    context.terms.add(target, 0);
    // The target, and its logarithm.
    if (learning) for (const term of [target, target]) terms.add(term, 0);
    this.target = new TargetColumn(
      learning?.target ?? "number",
      () => cellsOf(roles.target),
      context,
    );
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
    this.standIns = new StandIns(roles.target, this.features, sampleSize(this.header.length));
    const { by } = roles;
    if (by) {
      const styled = context.styles.of(by.column);
      [styled.firstCells, styled.isListed] = [cellsOf(by.column), listsVertices(settings.graph)];
    }
    const dated =
      by && !by.part && !by.bins && judgeColumn(cellsOf(by.column), missing).kind === "date";
    const grouping = dated ? ({ ...by, part: "moment" } satisfies Grouping) : by;
    const sorter = sorterFor(
      grouping,
      learning ? { ...context, terms, folds: undefined } : context,
    );
    this.sorter = sorter;
    this.splitter = split && splitWith(first, grouping, split, context);
    const calendar = learning?.calendar ?? "none";
    this.dates = dateColumnsOf(calendar, { ...roles, by: grouping }, cellsOf, context);
    const sources = [...this.features, ...this.dates.flatMap(({ sources }) => sources)];
    this.keeper =
      needs && new RowKeeper(sources, needs, learning && { sorter, terms, target: this.target });
  }

  /** A function that takes the batches of one table. */
  open(table: TableHead): (batch: Batch) => void {
    const { roles, context, features, sorter } = this;
    this.warnOfExtraColumns(table);
    for (const column of features) column.start(table, this.indexIn(table, column.profile.name));
    const targetColumn = this.indexIn(table, roles.target);
    const readTargets = this.target.reader(table, targetColumn);
    const readWith = (
      name: string | undefined,
      reader: typeof weightsOf,
    ): ReadNumbers | undefined =>
      name === undefined ? undefined : reader(table, this.indexIn(table, name), context);
    const readWeights = readWith(roles.weights, weightsOf);
    const readExposures = readWith(roles.exposure, exposuresOf);
    const byColumn = roles.by ? this.indexIn(table, roles.by.column) : 0;
    const keyOf = sorter.reader(table, byColumn);
    const axes = roles.coordinates?.map((name) => this.indexIn(table, name));
    const readPlaces = axes && placeReader(table, axes, context);
    const wraps = roles.coordinates !== undefined && isGeographic(roles.coordinates);
    const readBuckets = this.splitter?.open(table);
    const dateReaders = this.dates.map((dates) =>
      dates.open(table, this.indexIn(table, dates.name)),
    );
    const learning = this.needs?.learning;
    this.keeper?.open(table.name);

    return (batch) => {
      const targets = readTargets(batch);
      const weights = readWeights?.(batch) ?? new Float64Array(targets.length).fill(1);
      const exposures = readExposures?.(batch);
      const keys = new Array<unknown>(weights.length);
      forEachCell(table, batch, byColumn, (cell, r) => {
        const usable = !Number.isNaN(targets[r]) && weights[r] > 0;
        if (usable && (keys[r] = keyOf(cell)) !== null) return;
        const lacking = usable ? "vertex" : Number.isNaN(targets[r]) ? "target" : "weight";
        this.dropped[lacking]++;
        weights[r] = 0;
      });
      exposures?.forEach((exposure, r) => {
        if (weights[r] === 0 || exposure > 0) return;
        this.dropped.exposure = (this.dropped.exposure ?? 0) + 1;
        weights[r] = 0;
      });
      this.target.check(table, batch, targetColumn, targets, weights);
      for (const read of dateReaders) read(batch, weights);
      const active = features.flatMap((column) => column.encode(batch, weights) ?? []);
      this.standIns.add(targets, weights);
      const places = readPlaces?.(batch).map((point, r): MeanPoint | undefined => {
        return point && { x: point.x, y: point.y, weight: weights[r], wraps };
      });
      const buckets = readBuckets?.(batch, weights);
      const rows = { targets, weights, exposures, keys, places, buckets, lines: batch.lines };
      if (!learning) this.addRows(active, rows);
      this.keeper?.add(rows);
    };
  }

  finish(warnings: readonly Warning[]): TableStatistics {
    const { context, settings } = this;
    const kept = this.keeper?.finish();
    const { sums, by, vertexOf, ...sorted } = this.sorter.finish();
    const dateOrder =
      sorted.dateOrder ?? settings.dateOrder ?? this.dates.find(({ order }) => order)?.order;
    const abandoned = this.dates.filter((dates) => dates.abandoned).flatMap(({ name }) => name);
    const styles = context.styles.list();
    return {
      by,
      header: this.header,
      columns: this.features.map((column) => column.finish()),
      terms: this.summed.list,
      sums,
      coordinates: this.roles.coordinates,
      spelling: {
        rules: RULES.current,
        missing: settings.missing,
        decimal: settings.decimal,
        dateOrder,
        ...(styles.length > 0 && { columns: styles }),
      },
      dropped: this.dropped,
      split: this.splitter?.finish(),
      dealing: this.splitter?.dealing,
      warnings: [...warnings, ...context.warnings, ...this.standIns.warnings()],
      sample: kept && {
        ...kept,
        sources: kept.sources.filter(({ name, part }) => !part || !abandoned.includes(name)),
        codes: context.terms.list,
        vertexOf,
        outcomes: this.target.outcomes,
      },
    };
  }

  private addRows(
    columns: readonly Encoded[],
    { targets, weights, keys, places, buckets }: ReadRows,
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
