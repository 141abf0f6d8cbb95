// Runs the SQL tests on a real Trino cluster. Arguments go to vitest in place of the usual files;
// `--serve` prints the cluster's URL instead, and keeps it up until interrupted.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { join } from "node:path";
import { root } from "./pnpm.js";
import { startCluster } from "./trino-cluster.js";
import { findTrino } from "./trino-install.js";

async function vitest(words, variables) {
  const program = join(root, "node_modules", "vitest", "vitest.mjs");
  const env = { ...process.env, ...variables };
  const options = { cwd: root, stdio: "inherit", env };
  const child = spawn(process.execPath, [program, "run", ...words], options);
  process.once("exit", () => child.kill());
  const [status] = await once(child, "exit");
  return status ?? 1;
}

async function test({ url, workers }, words) {
  const variables = { SLOWVARY_TEST_TRINO: url };
  if (words.length > 0) return vitest(words, variables);
  const status = await vitest(["packages/sql/test", ".trino.test.ts"], variables);
  // Alone and last, because it kills the worker that it is given.
  const last = await vitest(["trino-lost-worker", "--passWithNoTests"], {
    ...variables,
    SLOWVARY_TEST_TRINO_WORKER: String(workers.at(-1)),
  });
  return status || last;
}

// A signal's default action would skip the "exit" listeners, which stop the servers.
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(name, () => process.exit(128 + constants.signals[name]));
}

try {
  const words = process.argv.slice(2);
  const installation = findTrino();
  console.error("Starting a Trino coordinator and two workers…");
  const cluster = await startCluster(installation);
  if (words.includes("--serve")) console.log(cluster.url);
  else process.exit(await test(cluster, words));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
