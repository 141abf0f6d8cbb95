import { randomUUID } from "node:crypto";
import type { Engine, Value } from "../src/engine.js";

/** Hours of work for every worker, under a text that no other query has. */
export function endlessQuery(): string {
  return `select sum(quantity) from tpch.sf10000.lineitem -- ${randomUUID()}`;
}

/** The state and the error code that the coordinator records for a query. */
export async function stateOf(engine: Engine, sql: string): Promise<Value[] | undefined> {
  const lookup = `select state, error_code from system.runtime.queries where query = '${sql}'`;
  return (await engine.query(lookup, {}))[0];
}
