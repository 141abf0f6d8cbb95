import type { Engine } from "../engine.js";
import { parseAddress, type TrinoEnvironment } from "./trino/address.js";
import { connectionOf, type TrinoClient } from "./trino/connection.js";
import { PATIENCE, type Patience } from "./trino/retry.js";
import { basicHeader } from "./trino/secrets.js";
import { execute } from "./trino/statement.js";

export { isTrinoClient, type TrinoClient } from "./trino/connection.js";

/** An engine over a `Trino` of trino-client, with its login, session and TLS settings. */
export function trinoOver(client: TrinoClient, patience: Patience = PATIENCE): Engine {
  const connection = connectionOf(client);
  return {
    name: "Trino",
    describe: async (sql, run) => (await execute(connection, sql, run, patience)).columns,
    query: async (sql, run) => (await execute(connection, sql, run, patience)).rows,
    // Trino keeps no session between queries.
    close: async () => {},
  };
}

/** An engine at `http(s)://host:port/catalog/schema`. Nothing is sent before the first query. */
export async function trinoAt(
  url: string,
  environment: TrinoEnvironment,
  patience: Patience = PATIENCE,
): Promise<Engine> {
  const { server, catalog, schema, user, password } = parseAddress(url, environment);
  const { Trino } = await import("trino-client");
  const extraHeaders = {
    "X-Trino-User": user,
    ...(password && { Authorization: basicHeader(user, password) }),
  };
  const client = Trino.create({ server, catalog, schema, source: "slowvary", extraHeaders });
  return trinoOver(client, patience);
}
