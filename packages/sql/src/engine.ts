/** A column of a query's result, with the engine's own name for its type. */
export interface ResultColumn {
  readonly name: string;
  readonly type: string;
}

/** Our queries cast every column to DOUBLE or VARCHAR. NaN and the infinities are numbers. */
export type Value = number | string | null;

export interface Run {
  /** Cancels the query in the engine, and then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called a few times a second, with the share that is done, or null if the engine cannot tell. */
  readonly onProgress?: (share: number | null) => void;
}

/** All that is asked of an engine. A failure rejects with an InputError in the engine's own words. */
export interface Engine {
  readonly name: "DuckDB" | "Trino";
  /** The columns of a query that has no rows. */
  describe(sql: string, run: Run): Promise<ResultColumn[]>;
  /** All of a query's rows, or a rejection: never a part of them. */
  query(sql: string, run: Run): Promise<Value[][]>;
  /** Lets go of what was opened here, and leaves a caller's connection open. */
  close(): Promise<void>;
}
