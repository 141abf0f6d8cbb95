import { distinctNames, type TableHead } from "@slowvary/table";
import { DIALECTS, type Dialect, type Typed } from "./dialects.js";
import type { Engine, Value } from "./engine.js";

/** How far an engine is with one pass over the table. */
export interface PassProgress {
  /** From 1. */
  readonly pass: number;
  readonly step: "sampling" | "fetching" | "listing" | "counting" | "summing";
  /** Null if the engine cannot tell. */
  readonly share: number | null;
}

export interface Watch {
  readonly signal?: AbortSignal;
  readonly onPass?: (progress: PassProgress) => void;
}

export interface SourceColumn extends Typed {
  readonly name: string;
  /** As the engine calls it. */
  readonly type: string;
}

/** The query on lines of its own, so that a comment at its end closes before our bracket. */
function bracketed(query: string): string {
  return `(\n${query.replace(/;[;\s]*(--[^\n'"]*(\n\s*|$))*$/, "")}\n)`;
}

/** The user's query in an engine, with its columns named by their positions. */
export class Source {
  readonly dialect: Dialect;
  private passes = 0;

  private constructor(
    readonly engine: Engine,
    readonly columns: readonly SourceColumn[],
    /** For a FROM clause. */
    readonly table: string,
    /** Of a CSV file, since it says something of the decimal mark. */
    readonly separator: string | undefined,
    private readonly watch: Watch,
  ) {
    this.dialect = DIALECTS[engine.name];
  }

  /** `head` is how our own reader sees a file. It names the first columns, in place of the engine. */
  static async open(
    engine: Engine,
    query: string,
    watch: Watch,
    head?: Pick<TableHead, "columns" | "separator">,
  ): Promise<Source> {
    const { signal } = watch;
    const found = await engine.describe(`SELECT * FROM ${bracketed(query)} AS t LIMIT 0`, {
      signal,
    });
    const names = distinctNames(found.map(({ name }, c) => head?.columns[c] ?? name));
    const columns = found.map(({ type }, c) => {
      return { name: names[c], type, ...DIALECTS[engine.name].typed(`t.c${c}`, type) };
    });
    const table = `${bracketed(query)} AS t(${found.map((_, c) => `c${c}`).join(", ")})`;
    return new Source(engine, columns, table, head?.separator, watch);
  }

  column(name: string): SourceColumn {
    return this.columns.find((column) => column.name === name)!;
  }

  /** Runs a query that reads the whole table. */
  pass(step: PassProgress["step"], sql: string): Promise<Value[][]> {
    const { signal, onPass } = this.watch;
    const pass = ++this.passes;
    const onProgress = (share: number | null): void => onPass?.({ pass, step, share });
    onProgress(0);
    return this.engine.query(sql, { signal, onProgress });
  }
}

/** A value of a column, as its `value` or its `text`, in the form that the readers of cells know. */
export function cellOf({ holds }: Typed, value: Value): unknown {
  return holds === "moment" && value !== null ? new Date(1000 * Number(value)) : value;
}
