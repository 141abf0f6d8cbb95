import { InputError } from "@slowvary/problem";
import type { DuckDbConnection } from "./engines/duckdb.js";
import type { TrinoClient } from "./engines/trino.js";
import type { PassProgress } from "./source.js";

/** For a table that an engine reads. */
export interface SqlOptions {
  /** The table is this query's result, and the data is null. */
  readonly sql?: string;
  /** "duckdb", which is the default and also reads files; a Trino URL; or your own connection to either. */
  readonly engine?: string | DuckDbConnection | TrinoClient;
  /** Called a few times a second while the engine reads the table. */
  readonly onPass?: (progress: PassProgress) => void;
}

/** These steer our own reader of files. */
const OF_FILES = {
  encoding: "--encoding",
  sheet: "--sheet",
  columnNames: "--column-names",
  allRows: "--all-rows",
};

/** A value is never quoted here, since a query or a URL may hold a secret. */
export function checkSqlOptions(
  options: SqlOptions & Partial<Record<keyof typeof OF_FILES, unknown>>,
): void {
  const { sql } = options;
  if (sql !== undefined && (typeof sql !== "string" || sql.trim() === ""))
    throw new InputError("sql must be the text of a query.", { code: "bad-option", option: "sql" });
  for (const [option, flag] of Object.entries(OF_FILES)) {
    if (!options[option as keyof typeof OF_FILES]) continue;
    throw new InputError(
      `${flag} is for files that slowvary reads itself, so leave it out, or --sql and --engine.`,
      {
        code: "conflicting-options",
        option,
      },
    );
  }
}

export function unknownEngine(): InputError {
  return new InputError(
    'engine must be "duckdb", a Trino URL like https://host:8443/catalog/schema, or a connection to either.',
    { code: "bad-option", option: "engine" },
  );
}
