import { counted, createWarning, printable, quote, quoteList } from "@slowvary/problem";
import type { Concern, Warning, WarningCode } from "@slowvary/problem";
import { NewRows, NO_SLOT, widthOf, type Encoded, type InputColumn } from "@slowvary/statistics";
import { MISSING_LEVEL, type Batch, type ReadSettings, type TableHead } from "@slowvary/table";
import type { ModelData } from "./result.js";

/** The columns that give a feature with a coefficient, each with the index of its first feature. */
export function usedColumns({
  inputs,
  coefficients,
}: ModelData): { column: InputColumn; first: number }[] {
  let next = 0;
  return inputs.columns.flatMap((column) => {
    const first = next;
    next += widthOf(column);
    const used = coefficients.some((row) => row.slice(first, next).some((value) => value !== 0));
    return used ? [{ column, first }] : [];
  });
}

/** Counts the rows that something happened to, and keeps a few of the values behind it. */
class Notices {
  private readonly all = new Map<
    string,
    { rows: number; examples: Set<string>; concern: Concern<WarningCode> }
  >();

  note(text: string, concern: Concern<WarningCode>, example?: string | null): void {
    const notice = this.all.get(text) ?? { rows: 0, examples: new Set(), concern };
    notice.rows++;
    if (example && notice.examples.size < 5) notice.examples.add(example);
    this.all.set(text, notice);
  }

  list(): Warning[] {
    return [...this.all].map(([text, { rows, examples, concern }]) => {
      const such = examples.size > 0 ? `, such as ${quoteList([...examples])}` : "";
      return createWarning(`${text} (${counted(rows, "row")}${such}).`, concern);
    });
  }
}

/** Predicts the batches of one table. */
export class Predictor {
  private readonly notices = new Notices();
  /** How many values of each column were missing. */
  private readonly filled = new Map<string, number>();
  private readonly locate: ReturnType<NewRows["vertices"]>;
  private readonly encoders: ((batch: Batch) => Encoded)[];

  constructor(
    private readonly model: ModelData,
    private readonly table: TableHead,
    settings: ReadSettings,
  ) {
    const rows = new NewRows(table, model.inputs, settings);
    this.locate = rows.vertices(model.vertices);
    this.encoders = usedColumns(model).map(({ column, first }) =>
      rows.features(column, first, this.gapCounter(column)),
    );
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
    return sums.map((sum, r) => (blends[r].length > 0 ? sum : null));
  }

  /** About all the batches so far. */
  warnings(): Warning[] {
    const { name, warnings } = this.table;
    const notices = this.notices.list();
    const filled = [...this.filled].map(
      ([column, rows]) => `${quote(column)} (${counted(rows, "row")})`,
    );
    if (filled.length > 0) {
      notices.push(
        createWarning(
          `Filled in missing numbers with their training means: ${filled.join(", ")}.`,
          { code: "filled-in" },
        ),
      );
    }
    return [
      ...warnings,
      ...notices.map((notice) =>
        name ? { ...notice, file: name, message: `${printable(name)}: ${notice.message}` } : notice,
      ),
    ];
  }

  private gapCounter({ name, kind }: InputColumn): (key: string | null) => void {
    if (kind !== "text") return () => this.filled.set(name, (this.filled.get(name) ?? 0) + 1);
    const notice = `Levels of ${quote(name)} that training did not have add nothing`;
    return (key) =>
      this.notices.note(notice, { code: "unknown-level", column: name }, key ?? MISSING_LEVEL);
  }
}

function unlocated(key: string | null, placed: boolean): string {
  if (placed) return "New places took the model of their nearest vertices";
  return key === null
    ? "No prediction where the vertex is missing"
    : "No prediction at vertices that the model does not know";
}
