import type { InputError } from "@slowvary/problem";
import type { ResultColumn, Value } from "../../engine.js";
import type { Connection } from "./connection.js";
import { failure, oneLine } from "./failure.js";

/** The part of the protocol's `QueryResults` that is read. */
export interface Page {
  readonly id: string;
  readonly nextUri?: string;
  readonly columns?: readonly ResultColumn[];
  readonly data?: unknown;
  readonly stats: { readonly state?: string; readonly progressPercentage?: number };
  readonly error?: {
    readonly message?: string;
    readonly errorName?: string;
    readonly errorType?: string;
  };
}

/** JSON has no such numbers, so Trino sends them as text. */
const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];
/** Trino counts these as the user's errors, but the query is not at fault. */
const STOPPED: readonly unknown[] = ["USER_CANCELED", "ADMINISTRATIVELY_KILLED"];

export function unreadable({ origin }: Connection): InputError {
  return failure(`The server at ${origin} sent an answer that is not a Trino result.`);
}

function isColumn(value: unknown): boolean {
  const { name, type } = Object(value) as Partial<ResultColumn>;
  return typeof name === "string" && typeof type === "string";
}

/** Any other body, such as a login page, has no `nextUri` and so would pass for a result's end. */
export function isPage(body: unknown): body is Page {
  const { id, stats, nextUri, columns } = Object(body) as Partial<Page>;
  return (
    typeof id === "string" &&
    typeof stats?.state === "string" &&
    typeof (nextUri ?? "") === "string" &&
    (columns == null || (Array.isArray(columns) && columns.every(isColumn)))
  );
}

/** The user's query starts on our second line. A later position in the message is in a view's text. */
function inUsersLines(message: string): string {
  return message.replace(/^line (\d+):(\d+): /, (_, line: string, column: string) =>
    line === "1" ? "" : `line ${Number(line) - 1}:${column}: `,
  );
}

export function failureIn({ error, stats }: Page, { hide }: Connection): InputError | null {
  if (!error && stats.state !== "FAILED") return null;
  const { message, errorName, errorType } = error ?? {};
  const words = inUsersLines(hide(String(message || errorName || "The query failed.")));
  const wrongQuery = errorType === "USER_ERROR" && !STOPPED.includes(errorName);
  return failure(`Trino: ${oneLine(words)}`, wrongQuery ? "sql" : "engine");
}

export function shareDone({ stats: { progressPercentage } }: Page): number | null {
  return typeof progressPercentage === "number" ? Math.min(progressPercentage / 100, 1) : null;
}

export function rowsIn(
  { data }: Page,
  columns: readonly ResultColumn[],
  connection: Connection,
): Value[][] {
  const valueOf = (cell: unknown, index: number): Value => {
    if (cell === null || typeof cell === "number") return cell;
    if (columns[index].type !== "double") {
      return typeof cell === "string" ? cell : JSON.stringify(cell);
    }
    if (NOT_FINITE.includes(cell)) return Number(cell);
    throw unreadable(connection);
  };
  const rows = data ?? [];
  if (!Array.isArray(rows)) throw unreadable(connection);
  return rows.map((row: unknown) => {
    if (!Array.isArray(row) || row.length !== columns.length) throw unreadable(connection);
    return row.map(valueOf);
  });
}
