import { counted, printable, quote, quoteList } from "@slowvary/problem";
import { keyOf, NewRows, widthOf } from "@slowvary/table";
import type { Batch, InputColumn, ReadSettings, TableHead } from "@slowvary/table";
import type { ModelData } from "./result.js";

/** Adds one column's part to each row's prediction, through `add`. */
type Contribution = (
  batch: Batch,
  add: (r: number, feature: number, value: number) => void,
) => void;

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
  private readonly all = new Map<string, { rows: number; examples: Set<string> }>();

  note(text: string, example?: string | null): void {
    const notice = this.all.get(text) ?? { rows: 0, examples: new Set() };
    notice.rows++;
    if (example && notice.examples.size < 5) notice.examples.add(example);
    this.all.set(text, notice);
  }

  list(): string[] {
    return [...this.all].map(([text, { rows, examples }]) => {
      const such = examples.size > 0 ? `, such as ${quoteList([...examples])}` : "";
      return `${text} (${counted(rows, "row")}${such}).`;
    });
  }
}

/** Predicts the batches of one table. */
export class Predictor {
  private readonly notices = new Notices();
  /** How many values of each column were missing. */
  private readonly filled = new Map<string, number>();
  private readonly locate: ReturnType<NewRows["vertices"]>;
  private readonly contributions: Contribution[];

  constructor(
    private readonly model: ModelData,
    private readonly table: TableHead,
    settings: ReadSettings,
  ) {
    const rows = new NewRows(table, model.inputs, settings);
    this.locate = rows.vertices(model.vertices);
    this.contributions = usedColumns(model).map(({ column, first }) =>
      column.kind === "text"
        ? this.levelsOf(rows, column.name, column.levels, first)
        : this.numbersOf(rows, column, column.fill, first),
    );
  }

  /** Null for a row with no vertex. */
  predict(batch: Batch): (number | null)[] {
    const { coefficients, intercepts } = this.model;
    const blends = this.locate(batch).map(({ key, blend, own }) => {
      if (!own) this.notices.note(unlocated(key, blend.length > 0), key);
      return blend;
    });
    const sums = blends.map((blend) =>
      blend.reduce((sum, { vertex, share }) => sum + share * intercepts[vertex], 0),
    );
    const add = (r: number, feature: number, value: number): void => {
      for (const { vertex, share } of blends[r]) {
        sums[r] += share * coefficients[vertex][feature] * value;
      }
    };
    for (const contribute of this.contributions) contribute(batch, add);
    return sums.map((sum, r) => (blends[r].length > 0 ? sum : null));
  }

  /** About all the batches so far. */
  warnings(): string[] {
    const { name, warnings } = this.table;
    const notices = this.notices.list();
    const filled = [...this.filled].map(
      ([column, rows]) => `${quote(column)} (${counted(rows, "row")})`,
    );
    if (filled.length > 0) {
      notices.push(`Filled in missing numbers with their training means: ${filled.join(", ")}.`);
    }
    return [
      ...warnings,
      ...notices.map((notice) => (name ? `${printable(name)}: ${notice}` : notice)),
    ];
  }

  private numbersOf(
    rows: NewRows,
    column: InputColumn,
    fill: number,
    feature: number,
  ): Contribution {
    const read = rows.numbers(column);
    const { name } = column;
    return (batch, add) =>
      read(batch).forEach((value, r) => {
        if (Number.isNaN(value)) this.filled.set(name, (this.filled.get(name) ?? 0) + 1);
        add(r, feature, Number.isNaN(value) ? fill : value);
      });
  }

  private levelsOf(
    rows: NewRows,
    name: string,
    levels: readonly (string | null)[],
    first: number,
  ): Contribution {
    const read = rows.keys(name);
    const features = new Map(
      levels.map((level, k) => [level === null ? null : keyOf(level), first + k]),
    );
    const notice = `Levels of ${quote(name)} that training did not have add nothing`;
    return (batch, add) =>
      read(batch).forEach((key, r) => {
        const feature = features.get(key);
        if (feature === undefined) this.notices.note(notice, key ?? "(missing)");
        else add(r, feature, 1);
      });
  }
}

function unlocated(key: string | null, placed: boolean): string {
  if (placed) return "New places took the model of their nearest vertices";
  return key === null
    ? "No prediction where the vertex is missing"
    : "No prediction at vertices that the model does not know";
}
