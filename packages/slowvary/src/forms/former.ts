import type { Family } from "@slowvary/families";
import { createGraph, defaultIntercept, type Dataset, type SplitData } from "@slowvary/problem";
import { learnShapes, placeRows, type Layout, type Placed } from "@slowvary/shapes";
import { featureName, findIncluded, momentsOfHeld, NO_FOLD } from "@slowvary/statistics";
import { plainFeatures, plainInput, shapedFeature, thinned } from "@slowvary/statistics";
import type { Feature, HeldRows, HeldTable, InputColumn, Shape } from "@slowvary/statistics";
import { distinctNames, MISSING_LEVEL } from "@slowvary/table";
import { learnFamilyShapes } from "../families/working.js";
import { CAPACITY, type Form } from "./form.js";

/** A form's features, as some rows have made them. */
export interface Formed {
  readonly inputs: readonly InputColumn[];
  readonly features: readonly Feature[];
  readonly shapes?: readonly Shape[];
}

/** Makes the features of a held table, in any form. Nothing that a fold trains on has seen its rows' targets. */
export class Former {
  /** Those that hold some rows out, and leave some. */
  readonly folds: readonly number[];
  private readonly placed = new Map<string, Placed>();
  private readonly formed = new Map<string, Formed>();
  /** Of each held column, over all the rows. */
  private readonly inputs: readonly InputColumn[];
  private readonly hasGaps: readonly boolean[];
  private readonly parts: Uint8Array;
  private logarithms: Float64Array | undefined;

  /** Undefined for squared error. */
  readonly family: Family | undefined;
  private readonly pooled: boolean;
  /** The rows that shapes are learned from. A deviance holds all the table's, which may be many more. */
  private readonly taught: HeldRows;

  /** `pooled` says that all vertices will share one model. */
  constructor(
    readonly table: HeldTable,
    private readonly frame: Dataset,
    { pooled, family }: { readonly pooled: boolean; readonly family: Family | undefined },
  ) {
    [this.pooled, this.family] = [pooled, family];
    this.taught = thinned(table.rows, CAPACITY.rows);
    const { columns, weight } = table.rows;
    this.inputs = columns.map((column) => plainInput(column, weight));
    this.hasGaps = columns.map(({ values }) => values.includes(NaN));
    const dealt = [...new Set(table.rows.fold)].sort((a, b) => a - b);
    this.folds = dealt.length > 1 ? dealt.filter((fold) => fold !== NO_FOLD) : [];
    this.parts = Uint8Array.from(this.taught.fold, (fold) => fold - NO_FOLD);
  }

  /** The indices of the held columns that a form uses. */
  columns({ calendar }: Form): number[] {
    const { columns } = this.table.rows;
    return [...columns.keys()].filter((c) => calendar || !columns[c].part);
  }

  /** Throws an InputError if the form lacks a feature that must be included. */
  naming(form: Form): Pick<Dataset, "features" | "included"> {
    const owned = this.columns(form).flatMap((c) => {
      const input = this.inputs[c];
      const owner = featureName(input);
      return input.kind === "text" && form.shapes === "none"
        ? input.levels.map((level) => ({ owner, name: `${owner}=${level ?? MISSING_LEVEL}` }))
        : { owner, name: owner };
    });
    const features = distinctNames(owned.map(({ name }) => name));
    const owners = owned.map(({ owner }) => owner);
    return { features, included: findIncluded(this.table.include, features, owners) };
  }

  /** Learned from the rows outside a fold, or from all. */
  features(form: Form, fold?: number): Formed {
    const key = `${form.shapes} ${form.calendar} ${form.transform} ${fold}`;
    if (!this.formed.has(key)) this.formed.set(key, this.learn(form, fold));
    return this.formed.get(key)!;
  }

  /** On the scale that is fitted. */
  target({ transform }: Form): Float64Array {
    const { target } = this.table.rows;
    return transform === "log" ? (this.logarithms ??= target.map(Math.log)) : target;
  }

  /** Of all the table's rows, held or not. */
  async dataset(form: Form): Promise<Dataset> {
    const { rows, sumAll } = this.table;
    const naming = this.naming(form);
    const { features } = this.features(form);
    const summed = sumAll
      ? await sumAll(features, form.transform === "log")
      : momentsOfHeld(rows, features, this.target(form))[0];
    return { ...this.frame, ...naming, ...summed };
  }

  split(form: Form, fold: number): SplitData {
    const { features } = this.features(form, fold);
    const [training, heldOut] = momentsOfHeld(this.table.rows, features, this.target(form), fold);
    return {
      fold,
      training: { ...this.frame, ...this.naming(form), ...training },
      heldOut: heldOut.moments,
      count: heldOut.counts.reduce((a, b) => a + b),
    };
  }

  private learn(form: Form, fold: number | undefined): Formed {
    const { rows } = this.table;
    const columns = this.columns(form);
    const outside = (own: HeldRows): Float64Array =>
      fold === undefined
        ? own.weight
        : own.weight.map((value, r) => (own.fold[r] === fold ? 0 : value));
    if (form.shapes === "none") {
      const weight = outside(rows);
      const inputs = columns.map((c) =>
        this.hasGaps[c] ? plainInput(rows.columns[c], weight) : this.inputs[c],
      );
      return { inputs, features: plainFeatures(rows, inputs) };
    }
    const { taught, family } = this;
    const lesson = {
      target: form.transform === "log" ? taught.target.map(Math.log) : taught.target,
      weight: outside(taught),
      part: this.parts,
      parts: this.parts.reduce((most, part) => Math.max(most, part)) + 1,
    };
    const shapes = family
      ? learnFamilyShapes(family, taught, this.layout(form), lesson)
      : learnShapes(this.layout(form), lesson).shapes;
    const features = shapes.map((shape, d) => shapedFeature(columns[d], shape));
    return { inputs: columns.map((c) => this.inputs[c]), features, shapes };
  }

  private layout(form: Form): Layout {
    const rows = this.taught;
    const { graph } = this.frame;
    const columns = this.columns(form);
    const counts = this.frame.counts.map((_, t) => rows.starts[t + 1] - rows.starts[t]);
    const moments = this.frame.moments.map((own) => ({ ...own, rows: 0 }));
    return {
      columns: columns.map((c) => {
        const key = `${c} ${form.shapes}`;
        if (!this.placed.has(key))
          this.placed.set(key, placeRows(rows.columns[c], form.shapes === "curves"));
        return this.placed.get(key)!;
      }),
      levels: columns.map((c) => rows.columns[c].levels),
      starts: this.pooled ? Int32Array.of(0, rows.count) : rows.starts,
      graph: this.pooled ? createGraph(1, []) : graph,
      isThin: !this.pooled && defaultIntercept({ ...this.frame, counts, moments }) === "smooth",
      included: this.naming(form).included,
      favoured: [...columns.keys()].filter((d) => rows.columns[columns[d]].part === "weekend"),
    };
  }
}
