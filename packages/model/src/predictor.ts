import type { Blend } from "@slowvary/graphs";
import { printable, type Warning } from "@slowvary/problem";
import { NewRows, NO_SLOT, type Encoded } from "@slowvary/statistics";
import type { Batch, ReadSettings, TableHead } from "@slowvary/table";
import { encoderOf, usedColumns } from "./encoders.js";
import { expectedTarget } from "./forms.js";
import { Intervals, type PredictionInterval } from "./intervals.js";
import { Notices } from "./notices.js";
import { placerOf } from "./placer.js";
import type { ModelData } from "./result.js";

/** For each row, or null where it has no vertex. */
export interface Predicted {
  readonly predictions: (number | null)[];
  /** If they were asked for. */
  readonly intervals?: (PredictionInterval | null)[];
}

/** Predicts the batches of one table. */
export class Predictor {
  private readonly notices = new Notices();
  private readonly locate: ReturnType<NewRows["vertices"]>;
  private readonly place: ReturnType<typeof placerOf>;
  private readonly encoders: ((batch: Batch) => Encoded)[];
  private readonly readExposures: ((batch: Batch) => Float64Array) | undefined;
  private readonly intervals: Intervals | undefined;

  constructor(
    private readonly model: ModelData,
    private readonly table: TableHead,
    settings: ReadSettings,
    { interval, forecast }: { readonly interval?: number; readonly forecast?: boolean },
  ) {
    this.intervals = interval ? new Intervals(model, interval) : undefined;
    const rows = new NewRows(table, model.inputs, settings);
    this.locate = rows.vertices(model.vertices);
    this.place = placerOf(model, forecast, this.notices);
    this.encoders = usedColumns(model).map((used) => encoderOf(rows, used, this.notices));
    this.readExposures = rows.exposures();
  }

  predict(batch: Batch): Predicted {
    const placements = this.locate(batch).map(this.place);
    const blends = placements.map(({ blend }) => blend);
    const encoded = this.encoders.map((encode) => encode(batch));
    const exposures = this.readExposures?.(batch);
    const predictions = this.sumTerms(encoded, blends).map((sum, r) => {
      if (blends[r].length === 0) return null;
      if (!exposures) return this.expected(sum, blends[r]);
      if (exposures[r] > 0) return this.expected(sum + Math.log(exposures[r]), blends[r]);
      this.notices.note("No prediction where the exposure is missing", {
        code: "dropped-rows",
        option: "exposure",
      });
      return null;
    });
    const { intervals } = this;
    if (!intervals) return { predictions };
    const row = new Float64Array(this.model.features.length);
    return {
      predictions,
      intervals: predictions.map((own, r) => {
        if (own === null) return own;
        for (const { slots, values } of encoded)
          if (slots[r] !== NO_SLOT) row[slots[r]] = values[r];
        const interval = intervals.around(own, placements[r], row);
        for (const { slots } of encoded) if (slots[r] !== NO_SLOT) row[slots[r]] = 0;
        return interval;
      }),
    };
  }

  /** About all the batches so far. */
  warnings(): Warning[] {
    const { name, warnings } = this.table;
    const notices = this.notices.list();
    return [
      ...warnings,
      ...(this.intervals?.warnings() ?? []),
      ...notices.map((notice) =>
        name ? { ...notice, file: name, message: `${printable(name)}: ${notice.message}` } : notice,
      ),
    ];
  }

  private sumTerms(encoded: readonly Encoded[], blends: readonly Blend[]): number[] {
    const { coefficients, intercepts } = this.model;
    const sums = blends.map((blend) =>
      blend.reduce((sum, { vertex, share }) => sum + share * intercepts[vertex], 0),
    );
    for (const { slots, values } of encoded) {
      for (let r = 0; r < sums.length; r++) {
        if (slots[r] === NO_SLOT) continue;
        for (const { vertex, share } of blends[r]) {
          sums[r] += share * coefficients[vertex][slots[r]] * values[r];
        }
      }
    }
    return sums;
  }

  private expected(sum: number, blend: Blend): number {
    if (!this.model.smearing) return expectedTarget(this.model, sum, blend[0].vertex);
    return blend.reduce(
      (mean, { vertex, share }) => mean + share * expectedTarget(this.model, sum, vertex),
      0,
    );
  }
}
