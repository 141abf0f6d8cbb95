import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { InputError } from "@slowvary/problem";
import { expect, onTestFinished } from "vitest";

export interface Exchange {
  readonly request: http.IncomingMessage;
  readonly response: http.ServerResponse;
  readonly origin: string;
}

export type Reply = (exchange: Exchange) => unknown;

export interface Mock {
  readonly origin: string;
  /** Each request's method and path. */
  readonly calls: string[];
  readonly requests: { readonly headers: http.IncomingHttpHeaders; readonly body: string }[];
  stop(): Promise<void>;
}

export const COLUMNS = [{ name: "x", type: "double" }];

/** A page of the query "q". `next` is the number of the page that follows. */
export function page(next: number | null, fields: object = {}): Reply {
  return ({ response, origin }) => {
    const nextUri = next === null ? undefined : `${origin}/page/${next}`;
    response.end(JSON.stringify({ id: "q", stats: { state: "RUNNING" }, nextUri, ...fields }));
  };
}

export function rows(next: number | null, ...values: unknown[]): Reply {
  return page(next, { columns: COLUMNS, data: values.map((value) => [value]) });
}

export function status(code: number, body = "", headers: http.OutgoingHttpHeaders = {}): Reply {
  return ({ response }) => response.writeHead(code, headers).end(body);
}

export const silence: Reply = () => {};
export const hangUp: Reply = ({ request }) => request.socket.destroy();

/** A server for one test, which gives the replies in turn and then repeats the last. */
export async function mockTrino(
  replies: readonly Reply[],
  { tls, onDelete = status(204) }: { tls?: https.ServerOptions; onDelete?: Reply } = {},
): Promise<Mock> {
  const server = tls ? https.createServer(tls) : http.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `${tls ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const stop = async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  };
  const mock: Mock = { origin, calls: [], requests: [], stop };
  let turn = 0;
  server.on("request", async (request: http.IncomingMessage, response: http.ServerResponse) => {
    mock.calls.push(`${request.method} ${request.url}`);
    mock.requests.push({ headers: request.headers, body: await text(request).catch(() => "") });
    const reply = request.method === "DELETE" ? onDelete : (replies[turn++] ?? replies.at(-1));
    reply({ request, response, origin });
  });
  onTestFinished(stop);
  return mock;
}

/** The rejection, which must have the form that every failure of an engine has. */
export async function failureOf(work: Promise<unknown>, option = "engine"): Promise<InputError> {
  const error = await work.catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ code: "engine-failed", option });
  expect(error).not.toHaveProperty("cause");
  expect((error as InputError).message).not.toMatch(/\p{Cc}/u);
  return error as InputError;
}
