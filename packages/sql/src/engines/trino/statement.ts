import type { ResultColumn, Run, Value } from "../../engine.js";
import { webUrl } from "./address.js";
import type { Connection, Request } from "./connection.js";
import { failure, oneLine } from "./failure.js";
import { failureIn, isPage, type Page, rowsIn, shareDone, unreadable } from "./page.js";
import { ask, type Patience } from "./retry.js";

export interface Result {
  readonly columns: ResultColumn[];
  readonly rows: Value[][];
}

const PROGRESS_MS = 250;

/** Waits a little after the signal: only the first answer tells which query to cancel. */
async function submit(
  connection: Connection,
  sql: string,
  patience: Patience,
  signal: AbortSignal,
): Promise<unknown> {
  const late = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const countDown = (): void => {
    timer = setTimeout(() => late.abort(), patience.cancel);
  };
  signal.addEventListener("abort", countDown);
  try {
    const request: Request = { method: "POST", url: "/v1/statement", data: sql };
    return await ask(connection, request, patience, signal, late.signal);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", countDown);
  }
}

function nextAddress(connection: Connection, nextUri: string): string {
  const url = webUrl(nextUri);
  if (!url) throw unreadable(connection);
  if (connection.mayFollow(url)) return url.href;
  throw failure(
    `Trino at ${connection.origin} put its results at ${oneLine(connection.hide(url.origin))}, ` +
      "where the login is not sent. Behind a gateway, Trino needs http-server.process-forwarded=true.",
  );
}

/** Never rejects: the first failure is the one to tell, and Trino drops a query that nobody polls. */
async function cancel(connection: Connection, page: Page, patience: Patience): Promise<void> {
  if (!page.nextUri) return;
  const next = webUrl(page.nextUri);
  const byId = `/v1/query/${encodeURIComponent(page.id)}`;
  const url = next && connection.mayFollow(next) ? next.href : byId;
  const brief = { ...patience, retries: patience.cancel };
  const limit = AbortSignal.timeout(patience.cancel);
  await ask(connection, { method: "DELETE", url }, brief, limit).catch(() => {});
}

/** Follows the pages to the one with no `nextUri`, and cancels the query on any other way out. */
async function collect(
  connection: Connection,
  sql: string,
  patience: Patience,
  signal: AbortSignal,
  onPage: (page: Page) => void,
): Promise<Result> {
  let page: Page | undefined;
  let columns: ResultColumn[] = [];
  const rows: Value[][] = [];
  try {
    let body = await submit(connection, sql, patience, signal);
    for (;;) {
      if (!isPage(body) || (page && body.id !== page.id)) throw unreadable(connection);
      page = body;
      signal.throwIfAborted();
      const error = failureIn(page, connection);
      if (error) throw error;
      columns = page.columns?.map(({ name, type }) => ({ name, type })) ?? columns;
      for (const row of rowsIn(page, columns, connection)) rows.push(row);
      onPage(page);
      signal.throwIfAborted();
      if (!page.nextUri) return { columns, rows };
      const url = nextAddress(connection, page.nextUri);
      body = await ask(connection, { method: "GET", url }, patience, signal);
    }
  } catch (error) {
    if (page) await cancel(connection, page, patience);
    throw signal.aborted ? signal.reason : error;
  }
}

/** A query's whole result, or a rejection. */
export async function execute(
  connection: Connection,
  sql: string,
  { signal, onProgress }: Run,
  patience: Patience,
): Promise<Result> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const stop = (): void => controller.abort(signal?.reason);
  let share: number | null = null;
  const report = (): void => {
    try {
      if (!controller.signal.aborted) onProgress?.(share);
    } catch (error) {
      controller.abort(error);
    }
  };
  // While Trino works, pages come only about once a second.
  const ticker = setInterval(report, PROGRESS_MS);
  signal?.addEventListener("abort", stop);
  try {
    return await collect(connection, sql, patience, controller.signal, (page) => {
      share = shareDone(page);
      report();
    });
  } finally {
    clearInterval(ticker);
    signal?.removeEventListener("abort", stop);
  }
}
