import type { Blend } from "@slowvary/graphs";
import { printable, type Warning } from "@slowvary/problem";
import { NewRows, NO_SLOT, type Encoded } from "@slowvary/statistics";
import type { Batch, ReadSettings, TableHead } from "@slowvary/table";
import { encoderOf, usedColumns } from "./encoders.js";
import { expectedTarget } from "./forms.js";
import { Notices } from "./notices.js";
import type { ModelData } from "./result.js";

/** Predicts the batches of one table. */
export class Predictor {
  private readonly notices = new Notices();
  private readonly locate: ReturnType<NewRows["vertices"]>;
  private readonly encoders: ((batch: Batch) => Encoded)[];

  constructor(
    private readonly model: ModelData,
    private readonly table: TableHead,
    settings: ReadSettings,
  ) {
    const rows = new NewRows(table, model.inputs, settings);
    this.locate = rows.vertices(model.vertices);
    this.encoders = usedColumns(model).map((used) => encoderOf(rows, used, this.notices));
  }

  /** Null for a row with no vertex. */
  predict(batch: Batch): (number | null)[] {
    const { coefficients, intercepts, inputs } = this.model;
    const blends = this.locate(batch).map(({ key, blend, own }) => {
      const placed = blend.length > 0;
      if (!own)
        this.notices.note(
          unlocated(key, placed),
          { code: placed ? "new-place" : "unknown-vertex", column: inputs.by?.column },
          key,
        );
      return blend;
    });
    const sums = blends.map((blend) =>
      blend.reduce((sum, { vertex, share }) => sum + share * intercepts[vertex], 0),
    );
    for (const encode of this.encoders) {
      const { slots, values } = encode(batch);
      for (let r = 0; r < sums.length; r++) {
        if (slots[r] === NO_SLOT) continue;
        for (const { vertex, share } of blends[r]) {
          sums[r] += share * coefficients[vertex][slots[r]] * values[r];
        }
      }
    }
    return sums.map((sum, r) => (blends[r].length > 0 ? this.expected(sum, blends[r]) : null));
  }

  /** About all the batches so far. */
  warnings(): Warning[] {
    const { name, warnings } = this.table;
    const notices = this.notices.list();
    return [
      ...warnings,
      ...notices.map((notice) =>
        name ? { ...notice, file: name, message: `${printable(name)}: ${notice.message}` } : notice,
      ),
    ];
  }

  private expected(sum: number, blend: Blend): number {
    if (!this.model.smearing) return sum;
    return blend.reduce(
      (mean, { vertex, share }) => mean + share * expectedTarget(this.model, sum, vertex),
      0,
    );
  }
}

function unlocated(key: string | null, placed: boolean): string {
  if (placed) return "New places took the model of their nearest vertices";
  return key === null
    ? "No prediction where the vertex is missing"
    : "No prediction at vertices that the model does not know";
}
