import { expect, test } from "vitest";
import { trinoAt } from "../src/engines/trino.js";
import { endlessQuery } from "./trino-queries.js";

// The worker's process id is given only to a run of this file alone, after all the others.
const { SLOWVARY_TEST_TRINO: url, SLOWVARY_TEST_TRINO_WORKER: worker } = process.env;

test.skipIf(!url || !worker)(
  "a worker lost midway fails the query",
  { timeout: 300_000 },
  async () => {
    const engine = await trinoAt(url!, {});
    const sql = endlessQuery();
    const outcome = engine.query(sql, {}).catch((error: unknown) => error);
    const busyWorkers = `select distinct node_id
    from system.runtime.tasks tasks join system.runtime.queries queries using (query_id)
    where query = '${sql}' and tasks.state = 'RUNNING' and running_splits > 0`;
    await expect.poll(() => engine.query(busyWorkers, {}), { timeout: 120_000 }).toHaveLength(2);
    process.kill(Number(worker), "SIGKILL");
    expect(await outcome).toMatchObject({
      code: "engine-failed",
      option: "engine",
      message: expect.stringMatching(/^Trino: .*(worker|node|task).*$/),
    });
  },
);
