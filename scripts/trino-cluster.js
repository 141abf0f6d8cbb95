// A real Trino cluster on the loopback address, which ends with this process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";
const NODES = ["coordinator", "worker-1", "worker-2"];
const CATALOGS = {
  memory: { "connector.name": "memory", "memory.max-data-per-node": "512MB" },
  tpch: { "connector.name": "tpch" },
};
/** Three servers that share two busy cores take minutes. */
const MINUTES_TO_START = 10;
const JAVA_OPTIONS = [
  ...["-Xmx2G", "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError", "-XX:-UsePerfData"],
  ...["-XX:ReservedCodeCacheSize=256M", "-Djdk.attach.allowAttachSelf=true"],
  "-Dfile.encoding=UTF-8",
];

/** All are held until the last is found, so that they differ. */
async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function writeProperties(path, properties) {
  const lines = Object.entries(properties).map(([key, value]) => `${key}=${value}\n`);
  fs.writeFileSync(path, lines.join(""));
}

function settings(name, port, origin) {
  const coordinator = name === "coordinator";
  return {
    coordinator,
    ...(coordinator && { "node-scheduler.include-coordinator": false }),
    "http-server.http.port": port,
    "http-server.log.enabled": false,
    "discovery.uri": origin,
    // By default, a lost worker is waited for over several minutes.
    "query.remote-task.max-error-duration": "30s",
  };
}

/** Starts Java itself: Trino's launcher needs Python, which its package does not bring. */
function startNode({ java, server }, folder, name, properties) {
  const home = join(folder, name);
  for (const part of ["etc/catalog", "plugin"]) fs.mkdirSync(join(home, part), { recursive: true });
  writeProperties(join(home, "etc", "config.properties"), properties);
  for (const [catalog, connector] of Object.entries(CATALOGS)) {
    writeProperties(join(home, "etc", "catalog", `${catalog}.properties`), connector);
    fs.symlinkSync(join(server, "plugin", catalog), join(home, "plugin", catalog));
  }
  const node = { id: name, environment: "test", "bind-ip": HOST, "internal-address": HOST };
  const words = [
    ...["-cp", join(server, "lib", "*"), ...JAVA_OPTIONS, `-Djava.io.tmpdir=${home}`],
    ...Object.entries(node).map(([key, value]) => `-Dnode.${key}=${value}`),
    ...["-Dconfig=etc/config.properties", "io.trino.server.TrinoServer"],
  ];
  const log = join(home, "server.log");
  const output = fs.openSync(log, "w");
  const child = spawn(java, words, { cwd: home, stdio: ["ignore", output, output] });
  fs.closeSync(output);
  return { name, log, child };
}

/** The workers that can take work: a node is listed as active before it announces its catalogs. */
async function workersAtWork(origin) {
  const ask = async (url, request) => {
    const headers = { "X-Trino-User": "slowvary" };
    const signal = AbortSignal.timeout(30_000);
    return (await fetch(url, { ...request, headers, signal })).json();
  };
  const rowsOf = async (body) => {
    let page = await ask(`${origin}/v1/statement`, { method: "POST", body });
    const rows = [];
    while (page.nextUri) {
      page = await ask(page.nextUri);
      rows.push(...(page.data ?? []));
    }
    if (page.error) throw new Error(page.error.message);
    return rows;
  };
  try {
    const active = "select 1 from system.runtime.nodes where state = 'active' and not coordinator";
    const { length } = await rowsOf(active);
    await rowsOf("select count(*) from tpch.tiny.nation");
    return length;
  } catch {
    return 0;
  }
}

function failure(text, { log }) {
  const lines = fs.readFileSync(log, "utf8").trimEnd().split("\n");
  return new Error(`${text} Its log ends:\n${lines.slice(-30).join("\n")}`);
}

/** Resolves when both workers are active, with the engine's URL and the workers' process ids. */
export async function startCluster(installation) {
  const ports = await freePorts(NODES.length);
  const origin = `http://${HOST}:${ports[0]}`;
  const folder = fs.mkdtempSync(join(tmpdir(), "slowvary-trino-"));
  const nodes = [];
  process.once("exit", () => {
    // They hold nothing worth an orderly shutdown.
    for (const { child } of nodes) child.kill("SIGKILL");
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  for (const [index, name] of NODES.entries()) {
    nodes.push(startNode(installation, folder, name, settings(name, ports[index], origin)));
    await once(nodes[index].child, "spawn");
  }

  const [coordinator, ...workers] = nodes;
  const deadline = Date.now() + MINUTES_TO_START * 60_000;
  while ((await workersAtWork(origin)) < workers.length) {
    const stopped = nodes.find(({ child }) => (child.exitCode ?? child.signalCode) !== null);
    if (stopped) throw failure(`Trino's ${stopped.name} stopped.`, stopped);
    if (Date.now() > deadline) {
      throw failure(`The coordinator was not ready in ${MINUTES_TO_START} minutes.`, coordinator);
    }
    await sleep(2000);
  }
  return { url: `${origin}/memory/default`, workers: workers.map(({ child }) => child.pid) };
}
