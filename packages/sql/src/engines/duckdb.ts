import { InputError, printable } from "@slowvary/problem";
import type { Engine, Run, Value } from "../engine.js";

/** The part of a `DuckDBConnection` of @duckdb/node-api that is used. */
export interface DuckDbConnection {
  prepare(sql: string): Promise<{
    readonly columnCount: number;
    columnName(index: number): string;
    columnType(index: number): { toString(): string };
    runAndReadAll(): Promise<{ getRows(): unknown[][] }>;
    destroySync(): void;
  }>;
  interrupt(): void;
  readonly progress: { readonly percentage: number };
}

type Statement = Awaited<ReturnType<DuckDbConnection["prepare"]>>;

const POLL_MS = 100;

export function isDuckDbConnection(value: unknown): value is DuckDbConnection {
  const { prepare, interrupt } = Object(value) as Partial<DuckDbConnection>;
  return typeof prepare === "function" && typeof interrupt === "function";
}

/** DuckDB ends its message by quoting the query, which may hold secrets, and adds pages of hints for a CSV file. */
export function duckDbFailure(error: unknown): InputError {
  const [words] = String((error as Error)?.message ?? error).split(
    /\n\s*(?:LINE \d+:|Possible (?:fixes|solutions)|file = )/i,
  );
  const line = words
    .replace(/^Failed to [\w ]+: /, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 600);
  return new InputError(`DuckDB: ${printable(line)}`, { code: "engine-failed", option: "sql" });
}

/** `close` is for a connection that was opened for us. */
export function duckDbOver(connection: DuckDbConnection, close?: () => void): Engine {
  /** Only a single statement can be prepared, so nothing can follow our SELECT. */
  async function run<Result>(
    sql: string,
    { signal, onProgress }: Run,
    use: (statement: Statement) => Promise<Result> | Result,
  ): Promise<Result> {
    signal?.throwIfAborted();
    // An interrupt that comes before the query starts is forgotten, so it is repeated.
    const timer = setInterval(() => {
      if (signal?.aborted) return connection.interrupt();
      const { percentage } = connection.progress;
      onProgress?.(percentage >= 0 ? percentage / 100 : null);
    }, POLL_MS);
    let statement: Statement | undefined;
    try {
      statement = await connection.prepare(sql);
      const result = await use(statement);
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      signal?.throwIfAborted();
      throw duckDbFailure(error);
    } finally {
      clearInterval(timer);
      statement?.destroySync();
    }
  }
  return {
    name: "DuckDB",
    describe: (sql, watch) =>
      run(sql, watch, (statement) =>
        Array.from({ length: statement.columnCount }, (_, c) => {
          return { name: statement.columnName(c), type: statement.columnType(c).toString() };
        }),
      ),
    query: (sql, watch) =>
      run(
        sql,
        watch,
        async (statement) => (await statement.runAndReadAll()).getRows() as Value[][],
      ),
    close: async () => close?.(),
  };
}
