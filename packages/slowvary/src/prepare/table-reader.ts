import type { SqlOptions, SqlTable } from "@slowvary/sql";
import { readStatistics, type GatherSettings, type TableStatistics } from "@slowvary/statistics";

/** Reads the user's table once: with our own readers, or in the engine that the options name. */
export class TableReader {
  private table: SqlTable | undefined;

  private constructor(
    private readonly data: unknown,
    private readonly options: SqlOptions,
  ) {}

  /** An engine stays open for all of `work`, which may ask it for the sums of learned features. */
  static async use<Result>(
    data: unknown,
    options: SqlOptions,
    work: (reader: TableReader) => Promise<Result>,
  ): Promise<Result> {
    const reader = new TableReader(data, options);
    try {
      return await work(reader);
    } finally {
      await reader.table?.close();
    }
  }

  async read(settings: GatherSettings): Promise<TableStatistics> {
    const { data, options } = this;
    if (options.sql === undefined && options.engine === undefined)
      return readStatistics(data, settings);
    const { openSql } = await import("@slowvary/sql");
    this.table = await openSql(data, options);
    return this.table.read(settings);
  }
}
