import type { InputError } from "@slowvary/problem";
import type { Connection, Request } from "./connection.js";
import { failure, oneLine } from "./failure.js";

/** Limits on one request, in milliseconds. A query has none: Trino answers a poll within seconds. */
export interface Patience {
  /** For a whole answer. */
  readonly answer: number;
  /** From the first try to the start of the last. */
  readonly retries: number;
  /** For each step of cancelling: to learn the query's address, and to have the cancel taken. */
  readonly cancel: number;
}

export const PATIENCE: Patience = { answer: 60_000, retries: 120_000, cancel: 3000 };

/** The protocol asks for 50 to 100 ms. Doubling from there spares a gateway that stays busy. */
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
const BUSY_STATUSES = [429, 502, 503, 504];
/** A connection that the other side closed: before its answer, or (in axios's words) during it. */
const DROPPED_CODES = ["ECONNRESET", "EPIPE", "ERR_BAD_RESPONSE"];

/** The part of an axios error that is read. */
interface HttpError {
  readonly code?: string;
  readonly message?: string;
  readonly response?: {
    readonly status: number;
    readonly statusText?: string;
    readonly headers?: Readonly<Record<string, string | undefined>>;
    readonly data?: unknown;
  };
}

interface Setback {
  readonly error: InputError;
  /** The least pause before another try, or null if none would help. */
  readonly pause: number | null;
}

/** The header holds seconds or a date. */
export function retryAfter(header = "", now = Date.now()): number {
  const pause = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return pause > 0 ? pause : 0;
}

function refusal(
  { origin, hide }: Connection,
  { status, statusText = "", headers, data }: NonNullable<HttpError["response"]>,
): Setback {
  const body: unknown = typeof data === "string" ? data : Object(data).message;
  const text = hide(typeof body === "string" ? body : "").replace(/<[^<>]*>/g, " ");
  const words = oneLine(text) || oneLine(hide(statusText));
  const pause = BUSY_STATUSES.includes(status) ? retryAfter(headers?.["retry-after"]) : null;
  let what = "answered with an error";
  if (status === 401 || status === 403) what = "refused the login";
  if (status >= 300 && status < 400) what = "answered with a redirect, which is not followed";
  if (pause) what = `asked for a wait of ${Math.ceil(pause / 1000)} s`;
  const error = failure(`Trino at ${origin} ${what} (HTTP ${status})${words ? `: ${words}` : "."}`);
  return { error, pause };
}

function setbackOf(connection: Connection, first: boolean, thrown: unknown): Setback {
  const { code = "", message, response } = Object(thrown) as HttpError;
  // An error with a 200 is an answer that broke off.
  if (response && response.status !== 200) return refusal(connection, response);
  const words = oneLine(connection.hide(message || code));
  const what = first ? "cannot be reached" : "was lost during the query";
  return {
    error: failure(`Trino at ${connection.origin} ${what}: ${words}`),
    // A wrong address or certificate should fail at once; a query under way is worth waiting for.
    pause: !first || response || DROPPED_CODES.includes(code) ? 0 : null,
  };
}

async function attempt(
  connection: Connection,
  request: Request,
  signal: AbortSignal,
  limit: number,
): Promise<Setback | { readonly body: unknown }> {
  signal.throwIfAborted();
  const first = request.method === "POST";
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, limit);
  signal.addEventListener("abort", stop);
  try {
    return { body: await connection.send(request, controller.signal) };
  } catch (thrown) {
    signal.throwIfAborted();
    if (!controller.signal.aborted) return setbackOf(connection, first, thrown);
    const error = failure(`Trino at ${connection.origin} did not answer in ${limit / 1000} s.`);
    return { error, pause: first ? null : 0 };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
  }
}

/** Ends early when the signal fires. */
function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener("abort", wake);
  });
}

/**
 * The body of the answer, after any retries. They cannot repeat rows: a page's address always gives
 * that same page, and only one answer to it is kept. `signal` ends the retries, and `cutOff` also
 * the request in flight.
 */
export async function ask(
  connection: Connection,
  request: Request,
  patience: Patience,
  signal: AbortSignal,
  cutOff: AbortSignal = signal,
): Promise<unknown> {
  const deadline = performance.now() + patience.retries;
  for (let backoff = FIRST_PAUSE_MS; ; backoff = Math.min(2 * backoff, LONGEST_PAUSE_MS)) {
    signal.throwIfAborted();
    const outcome = await attempt(connection, request, cutOff, patience.answer);
    if ("body" in outcome) return outcome.body;
    const pause = Math.max(outcome.pause ?? Infinity, backoff);
    if (performance.now() + pause > deadline) throw outcome.error;
    await sleep(pause, signal);
  }
}
