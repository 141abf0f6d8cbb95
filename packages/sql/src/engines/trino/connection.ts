import { decoded, webUrl } from "./address.js";
import { failure } from "./failure.js";
import { formsInHeader, formsOf, hiding } from "./secrets.js";

/** A `Trino` of trino-client. */
export interface TrinoClient {
  query(sql: string): Promise<unknown>;
  queryInfo(id: string): Promise<unknown>;
  cancel(id: string): Promise<unknown>;
}

/**
 * The layer under a `Trino`, which adds its headers and login to an axios request. The public
 * iterator cannot serve: it drops the first answer with any error in it, keeps the query's id and
 * progress back until rows come, and takes no signal or time limit.
 */
interface Transport {
  request(config: object): Promise<unknown>;
  readonly clientConfig: {
    readonly baseURL: string;
    readonly auth?: { readonly username: string; readonly password: string };
    readonly headers?: Readonly<Record<string, unknown>>;
  };
}

export interface Request {
  readonly method: "POST" | "GET" | "DELETE";
  readonly url: string;
  readonly data?: string;
}

export interface Connection {
  /** The coordinator's scheme, host and port: safe to show. */
  readonly origin: string;
  /** The body of the answer. A rejection holds the password, and must not be passed on. */
  send(request: Request, signal: AbortSignal): Promise<unknown>;
  /** Whether a request, with the login that goes with it, may go there. */
  mayFollow(url: URL): boolean;
  hide(text: string): string;
}

function transportOf(value: unknown): Transport | null {
  const transport = Object(Object(value).client) as Partial<Transport>;
  const { request, clientConfig } = transport;
  const fits = typeof request === "function" && typeof clientConfig?.baseURL === "string";
  return fits ? (transport as Transport) : null;
}

export function isTrinoClient(value: unknown): value is TrinoClient {
  const { query, queryInfo, cancel } = Object(value) as Partial<TrinoClient>;
  return [query, queryInfo, cancel].every((method) => typeof method === "function");
}

/** The tokens in a caller's headers, without the "Bearer " or "name=" before them. */
function tokensIn(headers: Readonly<Record<string, unknown>> = {}): string[] {
  return Object.entries(headers)
    .filter(([name]) => /authorization|credential|cookie|token|key/i.test(name))
    .flatMap(([, value]) => String(value).split(/[,;]\s*/))
    .map((part) => part.replace(/^[\w.-]+[ =](?=[^=])/, ""))
    .filter(Boolean);
}

export function connectionOf(client: TrinoClient): Connection {
  const transport = transportOf(client);
  if (!transport) throw failure("The Trino client must be a Trino of trino-client 0.2.");
  const { baseURL, auth, headers } = transport.clientConfig;
  const server = webUrl(baseURL);
  if (!server || /@/.test(server.pathname + server.search + server.hash)) {
    throw failure("The Trino client's server must be an http(s) URL.");
  }
  const passwords = [
    ...formsOf(auth?.username ?? "", auth?.password ?? ""),
    ...formsOf(decoded(server.username), decoded(server.password)),
    ...Object.values(headers ?? {}).flatMap((value) => formsInHeader(String(value))),
  ];
  if (passwords.length > 0 && server.protocol !== "https:") {
    throw failure("A password is sent to Trino only over https. Use an https URL, or no password.");
  }
  const secrets = [...passwords, ...tokensIn(headers)];
  return {
    origin: server.origin,
    send: (request, signal) =>
      transport.request({
        ...request,
        signal,
        headers: request.method === "POST" ? { "Content-Type": "text/plain; charset=utf-8" } : {},
        // The protocol has no redirects, and one could take the login elsewhere.
        maxRedirects: 0,
        // axios opens no tunnel: it would hand an https request to $https_proxy as plain text.
        proxy: false,
        validateStatus: (status: number) =>
          status === 200 || (status === 204 && request.method === "DELETE"),
      }),
    // Behind a gateway, later pages may well come from the coordinator's own address.
    mayFollow: (url) => secrets.length === 0 || url.origin === server.origin,
    hide: hiding(secrets),
  };
}
