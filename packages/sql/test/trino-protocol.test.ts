import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Trino } from "trino-client";
import { describe, expect, test, vi } from "vitest";
import type { Run } from "../src/engine.js";
import { isTrinoClient, trinoAt, trinoOver } from "../src/engines/trino.js";
import { type Patience, retryAfter } from "../src/engines/trino/retry.js";
import {
  COLUMNS,
  failureOf,
  hangUp,
  type Mock,
  mockTrino,
  page,
  type Reply,
  rows,
  silence,
  status,
} from "./trino-mock.js";

const POST = "POST /v1/statement";
/** Longer than a test may take, so that only a limit that the test sets is ever reached. */
const ENDLESS: Patience = { answer: 1e6, retries: 1e6, cancel: 1e6 };

async function query({ origin }: Mock, run: Run = {}, patience: Partial<Patience> = {}) {
  return (await trinoAt(origin, {}, { ...ENDLESS, ...patience })).query("select 'é'", run);
}

function failing(message: string, errorType = "USER_ERROR", errorName = "SOME_ERROR"): Reply {
  return page(null, { error: { message, errorType, errorName } });
}

describe("paging", () => {
  test("keeps the rows of the first and last pages, across empty ones", async () => {
    const mock = await mockTrino([rows(1, 1), page(2), rows(3, 2, 3), rows(4), rows(null, 4)]);
    expect(await query(mock)).toEqual([[1], [2], [3], [4]]);
    expect(mock.calls).toEqual([POST, ...[1, 2, 3, 4].map((n) => `GET /page/${n}`)]);
    expect(mock.requests[0].body).toBe("select 'é'");
  });

  test("describes by the columns of any page", async () => {
    const columns = [{ ...COLUMNS[0], typeSignature: {} }];
    const { origin } = await mockTrino([page(1), page(2, { columns }), page(null)]);
    expect(await (await trinoAt(origin, {})).describe("", {})).toEqual(COLUMNS);
  });

  test("makes numbers of NaN and the infinities in double columns only", async () => {
    const columns = [...COLUMNS, { name: "t", type: "varchar" }];
    const cells = ["NaN", "Infinity", "-Infinity", null];
    const mock = await mockTrino([page(null, { columns, data: cells.map((c) => [c, c]) })]);
    expect(await query(mock)).toEqual([
      [NaN, "NaN"],
      [Infinity, "Infinity"],
      [-Infinity, "-Infinity"],
      [null, null],
    ]);
  });

  test("follows the pages to another address when there is no login to guard", async () => {
    const coordinator = await mockTrino([rows(null, 1)]);
    const gateway = await mockTrino([page(null, { nextUri: `${coordinator.origin}/page/1` })]);
    expect(await query(gateway)).toEqual([[1]]);
  });

  test.each<[string, Reply, RegExp]>([
    ["HTTP 500", status(500, "<h1>Out of\norder</h1>"), /\(HTTP 500\): Out of order$/],
    ["HTTP 404", status(404, '{"message":"Query not found"}'), /404\): Query not found$/],
    ["HTTP 204", status(204), /HTTP 204/],
    ["an empty body", status(200), /not a Trino result/],
    ["a web page", status(200, "<html>Sign in</html>"), /not a Trino result/],
    ["half a document", status(200, '{"id":"q","data":[[1]'), /not a Trino result/],
    ["other JSON", status(200, "{}"), /not a Trino result/],
    ["another query's page", page(null, { id: "other" }), /not a Trino result/],
    ["spooled rows", page(1, { data: { segments: [] } }), /not a Trino result/],
    ["a row of the wrong width", page(1, { data: [[1, 2]] }), /not a Trino result/],
    ["text in a double column", rows(1, "many"), /not a Trino result/],
  ])("rejects and cancels when %s follows some rows", async (_, reply, message) => {
    const mock = await mockTrino([rows(1, 1), reply]);
    expect((await failureOf(query(mock))).message).toMatch(message);
    expect(mock.calls).toEqual([POST, "GET /page/1", "DELETE /page/1"]);
  });
});

describe("the engine's errors", () => {
  test.each([
    ["line 3:8: no such column", "Trino: line 2:8: no such column"],
    ["line 1:8: in our own text", "Trino: in our own text"],
    ["line 2:1: Bad view: line 5:2: why", "Trino: line 1:1: Bad view: line 5:2: why"],
    ["two\nlines \u001b[2J", "Trino: two lines \\u001b[2J"],
    ["x".repeat(601), `Trino: ${"x".repeat(600)}…`],
  ])("in the first answer, case %#", async (words, message) => {
    const mock = await mockTrino([failing(words)]);
    expect((await failureOf(query(mock), "sql")).message).toBe(message);
  });

  test.each([
    ["No response from worker", failing("No response from worker", "INTERNAL_ERROR")],
    ["Query was canceled", failing("Query was canceled", "USER_ERROR", "USER_CANCELED")],
    ["The query failed.", page(null, { stats: { state: "FAILED" } })],
  ])("after some rows: %s", async (words, reply) => {
    const mock = await mockTrino([page(1), rows(2, 1), reply]);
    expect((await failureOf(query(mock))).message).toBe(`Trino: ${words}`);
  });
});

describe("retries", () => {
  const brokenOff: Reply = ({ request, response }) => {
    response.writeHead(200, { "Content-Length": 1000 });
    response.write('{"id":"q","data":[[2]', () => request.socket.destroy());
  };

  test.each<[string, Reply]>([
    ["502", status(502)],
    ["503", status(503)],
    ["504", status(504)],
    ["429", status(429, "", { "Retry-After": "0" })],
    ["a dropped connection", hangUp],
    ["an answer that breaks off", brokenOff],
  ])("asks again after %s, and repeats no row", async (_, setback) => {
    const mock = await mockTrino([setback, rows(1, 1), setback, rows(null, 2)]);
    expect(await query(mock)).toEqual([[1], [2]]);
    expect(mock.calls).toEqual([POST, POST, "GET /page/1", "GET /page/1"]);
  });

  test("reads Retry-After as seconds or as a date", () => {
    const now = Date.parse("2020-01-01T00:00:00Z");
    const headers = [
      "7",
      "Wed, 01 Jan 2020 00:00:09 GMT",
      "Tue, 01 Jan 2019 00:00:00 GMT",
      "soon",
      undefined,
    ];
    expect(headers.map((header) => retryAfter(header, now))).toEqual([7000, 9000, 0, 0, 0]);
  });

  test("gives up at once when asked to wait beyond the limit", async () => {
    const mock = await mockTrino([status(429, "Slow down", { "Retry-After": "3600" })]);
    const { message } = await failureOf(query(mock));
    expect(message).toBe(
      `Trino at ${mock.origin} asked for a wait of 3600 s (HTTP 429): Slow down`,
    );
    expect(mock.calls).toEqual([POST]);
  });

  test("gives up on a gateway that stays busy, and cancels", async () => {
    const mock = await mockTrino([rows(1, 1), status(503, "No backend")]);
    const { message } = await failureOf(query(mock, {}, { retries: 250 }));
    expect(message).toMatch(/\(HTTP 503\): No backend$/);
    expect(mock.calls.at(-1)).toBe("DELETE /page/1");
  });

  test("tells of an engine that is down", async () => {
    const mock = await mockTrino([]);
    await mock.stop();
    expect((await failureOf(query(mock))).message).toMatch(/cannot be reached: .*ECONNREFUSED/);
  });

  test("tells of an engine that goes down midway", async () => {
    const mock: Mock = await mockTrino([rows(1, 1), () => mock.stop()]);
    const { message } = await failureOf(query(mock, {}, { retries: 250, cancel: 50 }));
    expect(message).toMatch(/was lost during the query/);
  });

  test.each<[string, Reply]>([
    ["starts", silence],
    ["ends", ({ response }) => response.write("{")],
  ])("tells of an answer that never %s", async (_, reply) => {
    const mock = await mockTrino([reply]);
    const { message } = await failureOf(query(mock, {}, { answer: 50 }));
    expect(message).toBe(`Trino at ${mock.origin} did not answer in 0.05 s.`);
  });

  test("limits each request, and never the query", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    try {
      const slowly =
        (reply: Reply): Reply =>
        (exchange) => {
          vi.advanceTimersByTime(50_000);
          reply(exchange);
        };
      const pages = [1, 2, 3, 4, 5].map((next) => page(next));
      const { origin } = await mockTrino([...pages, rows(null, 1)].map(slowly));
      expect(await (await trinoAt(origin, {})).query("", {})).toEqual([[1]]);
    } finally {
      vi.useRealTimers();
    }
  });
});

describe("cancelling", () => {
  const reason = new Error("enough");

  function interruption(): { signal: AbortSignal; abortThen: (reply: Reply) => Reply } {
    const controller = new AbortController();
    const abortThen =
      (reply: Reply): Reply =>
      (exchange) => {
        controller.abort(reason);
        reply(exchange);
      };
    return { signal: controller.signal, abortThen };
  }

  test("sends nothing if the signal has fired", async () => {
    const mock = await mockTrino([page(null)]);
    await expect(query(mock, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(mock.calls).toEqual([]);
  });

  test("does not wait for a page", async () => {
    const { signal, abortThen } = interruption();
    const mock = await mockTrino([rows(1, 1), abortThen(silence)]);
    await expect(query(mock, { signal })).rejects.toBe(reason);
    expect(mock.calls).toEqual([POST, "GET /page/1", "DELETE /page/1"]);
  });

  test("waits for the first answer, to learn what to cancel", async () => {
    const { signal, abortThen } = interruption();
    const mock = await mockTrino([abortThen(page(1))]);
    await expect(query(mock, { signal })).rejects.toBe(reason);
    expect(mock.calls).toEqual([POST, "DELETE /page/1"]);
  });

  test("does not wait long for a first answer", async () => {
    const { signal, abortThen } = interruption();
    const mock = await mockTrino([abortThen(silence)]);
    await expect(query(mock, { signal }, { cancel: 50 })).rejects.toBe(reason);
  });

  test("does not sit out a Retry-After", async () => {
    const { signal, abortThen } = interruption();
    const busy: Reply = async (exchange) => {
      status(429, "", { "Retry-After": "500" })(exchange);
      await sleep(50);
      abortThen(silence)(exchange);
    };
    const mock = await mockTrino([page(1), busy]);
    await expect(query(mock, { signal })).rejects.toBe(reason);
    expect(mock.calls).toEqual([POST, "GET /page/1", "DELETE /page/1"]);
  });

  test.each([
    ["refused", status(500)],
    ["never answered", silence],
  ])("keeps the reason when the cancel is %s", async (_, onDelete) => {
    const { signal, abortThen } = interruption();
    const mock = await mockTrino([page(1), abortThen(silence)], { onDelete });
    await expect(query(mock, { signal }, { cancel: 50 })).rejects.toBe(reason);
  });

  test("cancels when the progress callback throws", async () => {
    const mock: Mock = await mockTrino([page(1), silence]);
    const onProgress = () => {
      if (mock.calls.length > 1) throw reason;
    };
    await expect(query(mock, { onProgress })).rejects.toBe(reason);
    expect(mock.calls.at(-1)).toBe("DELETE /page/1");
  });

  test("leaves no listener on a signal that did not fire", async () => {
    const { signal } = interruption();
    await query(await mockTrino([page(1), rows(null, 1)]), { signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

test("progress is the share that the engine states", async () => {
  const at = (progressPercentage: number) => ({ stats: { state: "RUNNING", progressPercentage } });
  const shares = new Set<number | null>();
  const mock = await mockTrino([page(1), page(2, at(25)), page(null, at(100))]);
  await query(mock, { onProgress: (share) => shares.add(share) });
  expect([...shares]).toEqual([null, 0.25, 1]);
});

describe("a caller's client", () => {
  test("is told from other values", () => {
    const values = [Trino.create({}), null, undefined, "http://", {}, { query() {} }];
    expect(values.map(isTrinoClient)).toEqual([true, false, false, false, false, false]);
  });

  test("keeps its session, and outlives the engine", async () => {
    const mock = await mockTrino([rows(null, 1)]);
    const client = Trino.create({ server: mock.origin, session: { query_priority: "2" } });
    await trinoOver(client).close();
    expect(await trinoOver(client).query("", {})).toEqual([[1]]);
    expect(mock.requests[0].headers["x-trino-session"]).toBe("query_priority=2");
  });

  test("is refused if it only looks like one", () => {
    const method = async () => {};
    const other = { query: method, queryInfo: method, cancel: method };
    expect(() => trinoOver(other)).toThrow("must be a Trino of trino-client");
  });
});
