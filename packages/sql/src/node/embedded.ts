import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@slowvary/problem";
import type { Engine } from "../engine.js";
import { duckDbFailure, duckDbOver } from "../engines/duckdb.js";

async function load(): Promise<typeof import("@duckdb/node-api")> {
  try {
    return await import("@duckdb/node-api");
  } catch (cause) {
    throw new InputError(
      "DuckDB is about 100 MB, so it is not installed by default. Add it with: npm install @duckdb/node-api",
      { cause, code: "not-installed", option: "engine" },
    );
  }
}

/** A DuckDB of our own: empty, or a database file that it cannot write to. */
export async function embedDuckDb(database?: string): Promise<Engine> {
  const { DuckDBInstance } = await load();
  try {
    const instance = await DuckDBInstance.create(database ?? ":memory:", {
      ...(database && { access_mode: "READ_ONLY" }),
      // Otherwise it keeps the files that it has read in memory, and spills into the working folder.
      enable_external_file_cache: "false",
      temp_directory: join(tmpdir(), `slowvary-${randomUUID()}`),
    });
    const connection = await instance.connect();
    await connection.run("SET enable_progress_bar = true; SET enable_progress_bar_print = false");
    return duckDbOver(connection, () => {
      connection.closeSync();
      instance.closeSync();
    });
  } catch (error) {
    throw duckDbFailure(error);
  }
}
