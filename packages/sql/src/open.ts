import { InputError } from "@slowvary/problem";
import { namesDuckDb, type GatherSettings, type TableStatistics } from "@slowvary/statistics";
import type { Engine } from "./engine.js";
import { duckDbOver, isDuckDbConnection } from "./engines/duckdb.js";
import { isTrinoClient, trinoOver } from "./engines/trino.js";
import { checkSqlOptions, unknownEngine, type SqlOptions } from "./options.js";
import { readQuery } from "./read-query.js";
import { Source, type Watch } from "./source.js";

/** A table in an engine. The statistics may go on asking the engine for sums until it is closed. */
export interface SqlTable {
  read(settings: GatherSettings): Promise<TableStatistics>;
  close(): Promise<void>;
}

/** What only Node can do. */
export interface Platform {
  /** An engine by its name or URL. DuckDB may be given a database file. */
  connect(engine: string, database: string | undefined): Promise<Engine>;
  readFiles(
    engine: Engine,
    paths: readonly string[],
    settings: GatherSettings,
    watch: Watch,
  ): Promise<TableStatistics>;
}

const DATABASE = /\.(duckdb|ddb|db)$/i;

export async function openWith(
  platform: Platform,
  data: unknown,
  options: SqlOptions & Watch,
): Promise<SqlTable> {
  checkSqlOptions(options);
  const { sql, engine: given = "duckdb" } = options;
  const named = typeof given === "string" ? given.trim() : undefined;
  const isEmbedded = namesDuckDb(given);
  const isDuckDb = isEmbedded || isDuckDbConnection(given);
  if (!isDuckDb && !isTrinoClient(given) && !/^https?:/i.test(named ?? "")) throw unknownEngine();
  const inputs = [data ?? []].flat() as unknown[];
  const database =
    isEmbedded && inputs.length === 1 && DATABASE.test(`${inputs[0]}`) ? `${inputs[0]}` : undefined;
  checkInputs(database ? [] : inputs, sql, isDuckDb);

  const engine = isDuckDbConnection(given)
    ? duckDbOver(given)
    : isTrinoClient(given)
      ? trinoOver(given)
      : await platform.connect(isEmbedded ? "duckdb" : named!, database);
  return {
    read: async (settings) =>
      sql === undefined
        ? platform.readFiles(engine, inputs as string[], settings, options)
        : readQuery(await Source.open(engine, sql, options), settings),
    close: () => engine.close(),
  };
}

function checkInputs(inputs: readonly unknown[], sql: string | undefined, isDuckDb: boolean): void {
  if (sql !== undefined && inputs.length > 0) {
    throw new InputError(
      "With --sql the table is the query's result, so give no other but a DuckDB database file.",
      {
        code: "conflicting-options",
        option: "sql",
        advice: `For DuckDB, name files in the query: select * from 'sales.csv'.`,
      },
    );
  }
  if (sql !== undefined) return;
  if (!isDuckDb || inputs.length === 0) {
    const needs = isDuckDb
      ? "DuckDB needs a query in --sql, or CSV or Parquet files"
      : "Trino needs a query in --sql";
    throw new InputError(`${needs}.`, { code: "missing-option", option: "sql" });
  }
  if (inputs.some((input) => typeof input !== "string" || input === "-")) {
    throw new InputError(
      "DuckDB reads a table more than once, so it takes only the paths of files.",
      {
        code: "conflicting-options",
        option: "engine",
        advice: "Leave out --engine.",
      },
    );
  }
}
