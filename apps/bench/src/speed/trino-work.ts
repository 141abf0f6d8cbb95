/** By Trino's own account of the queries that hold `tag`: the rows that each worker read, and that each query sent back. */
export async function workOnTrino(
  url: string,
  tag: string,
): Promise<{ read: number[]; sent: number[] }> {
  const { Trino } = await import("trino-client");
  const client = Trino.create({ server: new URL(url).origin });
  async function sums(column: string, by: string, where: string): Promise<number[]> {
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
  const lastStage =
    "(SELECT max(own.stage_id) FROM system.runtime.tasks AS own WHERE own.stage_id LIKE query_id || '.%')";
  return {
    read: await sums("raw_input_rows", "node_id", `stage_id = ${lastStage}`),
    sent: await sums("output_rows", "query_id", "stage_id LIKE '%.0'"),
  };
}
