import { InputError } from "@slowvary/problem";
import { openWith, type SqlTable } from "./open.js";
import type { SqlOptions } from "./options.js";
import type { Watch } from "./source.js";

export type { SqlOptions, SqlTable };
export type { PassProgress } from "./source.js";

function onlyInNode(): never {
  throw new InputError(
    "Outside Node, engine must be a connection of your own, and the table a query.",
    {
      code: "bad-option",
      option: "engine",
    },
  );
}

/** A query's result, or files, in an engine. Under Node, the package's `node` export condition replaces this function. */
export function openSql(data: unknown, options: SqlOptions & Watch): Promise<SqlTable> {
  return openWith({ connect: onlyInNode, readFiles: onlyInNode }, data, options);
}
