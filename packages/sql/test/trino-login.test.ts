import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { BasicAuth, Trino } from "trino-client";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import which from "which";
import { trinoAt, trinoOver } from "../src/engines/trino.js";
import { parseAddress } from "../src/engines/trino/address.js";
import { failureOf, hangUp, mockTrino, page, type Reply, rows, status } from "./trino-mock.js";

const PASSWORD = 'hunter2 /"é@<&';
const ENCODED = encodeURIComponent(PASSWORD);
const BASIC = Buffer.from(`ada:${PASSWORD}`, "latin1").toString("base64");
const LOGIN = { TRINO_USER: "ada", TRINO_PASSWORD: PASSWORD };

/** The message of a failure that holds the password nowhere. */
async function discreet(work: Promise<unknown>): Promise<string> {
  const error = await failureOf(work);
  const everything = inspect(error, { depth: null, showHidden: true });
  expect(everything).not.toContain("hunter2");
  expect(everything).not.toContain(BASIC.slice(0, 16));
  return error.message;
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe("the URL", () => {
  test.each([
    ["", undefined, undefined],
    ["/", undefined, undefined],
    ["/hive", "hive", undefined],
    ["/my%20hive/a%2Fb/", "my hive", "a/b"],
  ])("with the path %j names the session", async (path, catalog, schema) => {
    const mock = await mockTrino([page(null)]);
    await (await trinoAt(mock.origin + path, { TRINO_PASSWORD: "" })).query("", {});
    const { headers } = mock.requests[0];
    expect([headers["x-trino-catalog"], headers["x-trino-schema"]]).toEqual([catalog, schema]);
    expect(headers).toMatchObject({ "x-trino-user": "slowvary", "x-trino-source": "slowvary" });
    expect(headers).not.toHaveProperty("authorization");
  });

  test("is refused if a header cannot hold a name", async () => {
    expect(await discreet(trinoAt("https://127.0.0.1/a/日本", LOGIN))).toMatch(/schema.*Latin-1/);
  });

  test("wins over the environment", () => {
    expect(parseAddress("https://b%40c:d%3Ae@127.0.0.1:1", LOGIN)).toMatchObject({
      server: "https://127.0.0.1:1",
      user: "b@c",
      password: "d:e",
    });
    expect(parseAddress("https://b@127.0.0.1", LOGIN).password).toBe(PASSWORD);
  });

  test.each([
    "ada:hunter2@127.0.0.1",
    "trino://ada:hunter2@127.0.0.1",
    "https://ada:hunter2@",
    "https://ada:hunter2@127.0.0.1:99999",
    "https://ada:hunter2%@127.0.0.1",
    "https://ada:hunter2#x@127.0.0.1",
    "https://ada:12/hunter2@127.0.0.1",
    "https://ada:12?hunter2@127.0.0.1",
    "https://ada:x@hunter2/y@127.0.0.1",
    "https://127.0.0.1/hive?password=hunter2",
    "https://ada:hunter2@127.0.0.1/a/b/c",
    "https://ada:hunter2@127.0.0.1//b",
  ])("%s is refused without being quoted", async (url) => {
    expect(await discreet(trinoAt(url, {}))).toMatch(/^Trino's URL must be/);
  });
});

test("a password is refused over http, before any request", async () => {
  const { origin, calls } = await mockTrino([page(null)]);
  const withLogin = origin.replace("//", `//ada:${ENCODED}@`);
  const over = async (options: object) => trinoOver(Trino.create(options));
  for (const open of [
    () => trinoAt(origin, LOGIN),
    () => trinoAt(withLogin, {}),
    () => over({ server: origin, auth: new BasicAuth("ada", PASSWORD) }),
    () => over({ server: withLogin }),
    () => over({ server: origin, extraHeaders: { Authorization: `Basic ${BASIC}` } }),
  ]) {
    expect(await discreet(open())).toMatch(/only over https/);
  }
  expect(calls).toEqual([]);
});

describe.skipIf(!which.sync("openssl", { nothrow: true }))("over https", () => {
  let tls: { key: string; cert: string };

  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "slowvary-tls-"));
    const words =
      "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert " +
      "-subj /CN=mock -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", words.split(" "), { cwd: folder, stdio: "ignore" });
    const read = (name: string) => readFileSync(join(folder, name), "utf8");
    tls = { key: read("key"), cert: read("cert") };
    rmSync(folder, { recursive: true });
  });

  /** NODE_EXTRA_CA_CERTS is read only when Node starts, so the certificate goes to the client. */
  async function query(url: string, environment: object = LOGIN) {
    const create = Trino.create;
    vi.spyOn(Trino, "create").mockImplementationOnce((options) =>
      create({ ...options, ssl: { ca: tls.cert } }),
    );
    const patience = { answer: 60_000, retries: 0, cancel: 60_000 };
    return (await trinoAt(url, environment, patience)).query("", {});
  }

  test("the login goes with every request, from the environment or the URL", async () => {
    const mock = await mockTrino([page(1), rows(null, 1)], { tls });
    expect(await query(mock.origin)).toEqual([[1]]);
    expect(await query(mock.origin.replace("//", `//ada:${ENCODED}@`), {})).toEqual([[1]]);
    const logins = mock.requests.map(({ headers }) => headers.authorization);
    expect(logins).toEqual(Array(3).fill(`Basic ${BASIC}`));
  });

  test("an unknown certificate is refused", async () => {
    const mock = await mockTrino([page(null)], { tls });
    const engine = await trinoAt(mock.origin, LOGIN);
    expect(await discreet(engine.query("", {}))).toMatch(/self.signed certificate/);
    expect(mock.calls).toEqual([]);
  });

  const echo = [
    ...[PASSWORD, ENCODED, ENCODED.toLowerCase(), new URLSearchParams({ p: PASSWORD })],
    ...[JSON.stringify(PASSWORD), "hunter2 /&quot;&#233;@&lt;&amp;", `Basic ${BASIC}`],
  ].join(", ");

  test.each<[string, Reply, RegExp]>([
    ["a refused login", status(401, "Access Denied"), /refused the login.*: Access Denied$/],
    ["a dropped connection", hangUp, /socket hang up/],
    ["a gateway that quotes it", status(400, echo), /p=\*\*\*, "\*\*\*", \*\*\*, Basic \*\*\*/],
    ["an engine that quotes it", page(null, { error: { message: echo } }), /^Trino: \*\*\*, /],
    ["a quote that is cut short", status(400, "x".repeat(592) + PASSWORD), /x\*\*\*$/],
  ])("the password is not shown after %s", async (_, reply, message) => {
    const { origin } = await mockTrino([reply], { tls });
    expect(await discreet(query(origin))).toMatch(message);
  });

  test("a password beyond Latin-1 goes as UTF-8, and is not shown", async () => {
    const mock = await mockTrino([status(401, "Not 日本hunter2")], { tls });
    const login = { ...LOGIN, TRINO_PASSWORD: "日本hunter2" };
    expect(await discreet(query(mock.origin, login))).toMatch(/Not \*\*\*$/);
    const token = Buffer.from("ada:日本hunter2").toString("base64");
    expect(mock.requests[0].headers.authorization).toBe(`Basic ${token}`);
  });

  test.each([false, true])("no page is fetched from elsewhere (https: %s)", async (secure) => {
    const other = await mockTrino([rows(null, 1)], secure ? { tls } : {});
    const mock = await mockTrino([page(null, { nextUri: `${other.origin}/page/1` })], { tls });
    expect(await discreet(query(mock.origin))).toContain(`put its results at ${other.origin}`);
    expect(other.calls).toEqual([]);
    expect(mock.calls.at(-1)).toBe("DELETE /v1/query/q");
  });

  test("no redirect is followed", async () => {
    const other = await mockTrino([rows(null, 1)]);
    const mock = await mockTrino([status(307, "", { Location: other.origin })], { tls });
    expect(await discreet(query(mock.origin))).toMatch(/redirect.*HTTP 307/);
    expect(other.calls).toEqual([]);
  });

  test("no proxy is used, since it would be handed the password as plain text", async () => {
    const proxy = await mockTrino([status(500)]);
    for (const prefix of ["", "npm_config_"]) {
      vi.stubEnv(`${prefix}https_proxy`, proxy.origin);
      vi.stubEnv(`${prefix}no_proxy`, "nothing.invalid");
    }
    const { origin } = await mockTrino([rows(null, 1)], { tls });
    expect(await query(origin)).toEqual([[1]]);
    expect(proxy.calls).toEqual([]);
  });

  test("a caller's token is guarded like a password", async () => {
    const other = await mockTrino([rows(null, 1)]);
    const elsewhere = page(null, { nextUri: other.origin });
    const { origin } = await mockTrino([status(401, "Bad token hunter2"), elsewhere], { tls });
    const extraHeaders = { Authorization: "Bearer hunter2" };
    const engine = trinoOver(Trino.create({ server: origin, ssl: { ca: tls.cert }, extraHeaders }));
    expect(await discreet(engine.query("", {}))).toMatch(/Bad token \*\*\*$/);
    expect(await discreet(engine.query("", {}))).toMatch(/login is not sent/);
    expect(other.calls).toEqual([]);
  });
});
