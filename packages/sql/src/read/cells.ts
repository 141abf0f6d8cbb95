import { counted, InputError, quote } from "@slowvary/problem";
import type { Context } from "@slowvary/statistics";
import { located, type TableHead } from "@slowvary/table";
import type { Source } from "../source.js";
import { asDouble, Projection } from "../text.js";

/** Texts that the engine cannot read as numbers or dates. It lists them, we read them, and it looks them up. */
interface Dictionary {
  readonly column: string;
  /** As SQL. Null where the engine needs no help. */
  readonly key: string;
  /** NaN is a missing value. */
  read(texts: readonly string[]): number[];
  readonly entries: Map<string, number>;
}

/** Their digits must fit in one query, which Trino limits to a million characters. */
const MOST_LISTED = 20_000;

/** The query's cells, as the columns of an inner SELECT. */
export class Cells {
  private readonly projection = new Projection("a");
  private readonly dictionaries: Dictionary[] = [];
  private listed = 0;

  constructor(
    readonly source: Source,
    /** The sample, whose cells show how a column is spelled. */
    readonly head: TableHead,
    readonly context: Context,
  ) {}

  /** The name of an expression of the query's columns. */
  add(expression: string): string {
    return this.projection.add(expression);
  }

  text(column: string): string {
    return this.add(this.source.column(column).text);
  }

  /** SQL for what a key stands for. It holds once `list` has run. */
  lookUp(column: string, key: string, read: Dictionary["read"]): string {
    const known = this.dictionaries.findIndex((own) => own.key === key);
    const k =
      known >= 0 ? known : this.dictionaries.push({ column, key, read, entries: new Map() }) - 1;
    return `d${k}.v`;
  }

  /** The name of a number for each of a column's texts, or null for any other. */
  scores(column: string, entries: Map<string, number>): string {
    const key = this.source.column(column).text;
    this.listed = this.dictionaries.push({ column, key, read: () => [], entries });
    return this.add(`d${this.listed - 1}.v`);
  }

  /** Fills the new dictionaries, in one pass if there are any. */
  async list(): Promise<void> {
    const open = this.dictionaries.slice(this.listed);
    this.listed = this.dictionaries.length;
    if (open.length === 0) return;
    const { source } = this;
    const keys = new Projection("a");
    const lists = { entry: open.map((_, k) => `${k}`), cell: open.map(({ key }) => keys.add(key)) };
    const rows = await source.pass(
      "listing",
      `SELECT ${asDouble("entry")}, cell FROM ${source.dialect.spread(keys.over(source.table), lists)} ` +
        `WHERE cell IS NOT NULL GROUP BY entry, cell LIMIT ${MOST_LISTED + 1}`,
    );
    const texts = open.map((_, k) =>
      rows.flatMap(([entry, cell]) => (entry === k ? (cell as string) : [])),
    );
    if (rows.length > MOST_LISTED) {
      const most = texts.reduce((a, b) => (b.length > a.length ? b : a));
      throw tooManySpellings(open[texts.indexOf(most)].column, most[0]);
    }
    open.forEach(({ column, read, entries }, k) => {
      const values = this.reading(column, () => read(texts[k].sort()));
      values.forEach((value, i) => Number.isNaN(value) || entries.set(texts[k][i], value));
    });
  }

  /** Runs a reader of a column's cells, and names the column in its errors. */
  reading<Result>(column: string, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw located(error, this.head, NaN, this.head.columns.indexOf(column));
    }
  }

  /** For a FROM clause. */
  table(): string {
    const { dialect, table } = this.source;
    const joins = this.dictionaries.map(
      ({ key, entries }, k) => ` LEFT JOIN ${dialect.lookup(entries)} AS d${k} ON d${k}.k = ${key}`,
    );
    return this.projection.over(table + joins.join(""));
  }
}

function tooManySpellings(column: string, example: string): InputError {
  return new InputError(
    `${quote(column)} holds over ${counted(MOST_LISTED, "text")} like ${quote(example)}, which the engine cannot read as numbers or dates.`,
    {
      code: "too-large",
      option: "sql",
      column,
      advice: "Cast the column in the query, or leave it out.",
    },
  );
}
