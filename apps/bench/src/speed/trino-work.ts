/** By Trino's own account of the queries that hold `tag`: each node's CPU seconds, and the rows that each query sent back. */
export async function workOnTrino(
  url: string,
  tag: string,
): Promise<{ busy: number[]; sent: number[] }> {
  const { BasicAuth, Trino } = await import("trino-client");
  const client = Trino.create({ server: new URL(url).origin, auth: new BasicAuth("bench") });
  async function sums(column: string, by: string, where = "true"): Promise<number[]> {
    const pages = await client.query(
      `SELECT sum(${column}) FROM system.runtime.tasks JOIN system.runtime.queries USING (query_id) ` +
        `WHERE source = 'slowvary' AND strpos(query, '${tag}') > 0 AND ${where} ` +
        `GROUP BY ${by} HAVING sum(${column}) > 0 ORDER BY ${by}`,
    );
    const found: number[] = [];
    for await (const { data = [], error } of pages) {
      if (error) throw new Error(error.message);
      found.push(...data.map(([sum]) => sum as number));
    }
    return found;
  }
  const busy = await sums("split_cpu_time_ms", "node_id");
  return {
    busy: busy.map((milliseconds) => Math.round(milliseconds / 1000)),
    sent: await sums("output_rows", "query_id", "stage_id LIKE '%.0'"),
  };
}
