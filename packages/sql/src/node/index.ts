import { trinoAt } from "../engines/trino.js";
import { openWith, type Platform, type SqlTable } from "../open.js";
import type { SqlOptions } from "../options.js";
import type { Watch } from "../source.js";
import { embedDuckDb } from "./embedded.js";
import { readFiles } from "./files.js";

const NODE: Platform = {
  connect: (engine, database) =>
    engine === "duckdb" ? embedDuckDb(database) : trinoAt(engine, process.env),
  readFiles,
};

export function openSql(data: unknown, options: SqlOptions & Watch): Promise<SqlTable> {
  return openWith(NODE, data, options);
}
