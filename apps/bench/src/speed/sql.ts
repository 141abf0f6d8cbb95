import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ModelData } from "slowvary";
import { median, megabytes, type Figure } from "../figure.js";
import { timeFit, type Flags } from "../peer/time-fit.js";
import { workOnTrino } from "./trino-work.js";

const FEATURES = 20;
const REPEATS = 3;
const LONGEST_SECONDS = 3600;
const QUESTION = { target: "y", by: "hour", graph: "cycle" };

/** A query for an hour, 20 numbers and a target, in which five of them matter. */
function generated(rows: number): string {
  const uniform = (k: number): string => `(hash(i, ${k}) % 100000 / 1e4)`;
  const columns = Array.from({ length: FEATURES }, (_, d) => `${uniform(d)} AS x${d}`);
  const y = `(2 + sin(hour * pi() / 12)) * x0 - x1 + x2 / 2 - x3 / 4 + x4 / 4 + ${uniform(FEATURES)}`;
  return `SELECT i % 24 AS hour, ${columns.join(", ")}, round(${y}, 4) AS y FROM range(${rows}) AS t(i)`;
}

interface Timed {
  readonly seconds: number;
  readonly memory: string;
  readonly model: ModelData;
}

async function timed(paths: string[], flags: Flags, folder: string): Promise<Timed> {
  const saved = join(folder, "model.json");
  const run = await timeFit(paths, flags, saved, LONGEST_SECONDS);
  if ("failure" in run) throw new Error(run.failure);
  const { seconds, bytes } = run.usage;
  const model = JSON.parse(readFileSync(saved, "utf8")) as ModelData;
  return { seconds, memory: bytes === null ? "" : `, ${megabytes(bytes)}`, model };
}

async function beside(format: string, rows: number, folder: string): Promise<Figure> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const path = join(folder, `rows.${format.toLowerCase()}`);
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  await connection.run(`COPY (${generated(rows)}) TO '${path.replaceAll("'", "''")}'`);
  connection.closeSync();
  instance.closeSync();

  const [own, engine]: Timed[][] = [[], []];
  for (let k = 0; k < REPEATS; k++) {
    own.push(await timed([path], QUESTION, folder));
    engine.push(await timed([path], { ...QUESTION, engine: "duckdb" }, folder));
  }
  const [slow, quick] = [own, engine].map((runs) => median(runs.map(({ seconds }) => seconds)));
  return {
    work: `${rows.toLocaleString("en")} rows as ${format}`,
    measured:
      `DuckDB ${quick.toFixed(1)} s${engine[0].memory}; our reader ${slow.toFixed(1)} s${own[0].memory}; ` +
      `${(slow / quick).toFixed(1)} times as fast`,
  };
}

async function growth(rows: number, folder: string): Promise<Figure> {
  const small = await timed([], { ...QUESTION, sql: generated(rows / 10) }, folder);
  const large = await timed([], { ...QUESTION, sql: generated(rows) }, folder);
  const used = new Set(large.model.support.flat()).size;
  return {
    work: `${large.model.rows.used.toLocaleString("en")} rows made inside DuckDB`,
    measured:
      `${large.seconds.toFixed(0)} s${large.memory}, ${used} features; ` +
      `${(large.seconds / small.seconds).toFixed(1)} times as long as a tenth (${small.seconds.toFixed(1)} s${small.memory})`,
  };
}

async function lineItems(engine: string, scale: string, folder: string): Promise<Figure> {
  const tag = `bench ${Date.now()}`;
  const columns = "extendedprice, quantity, discount, tax, shipmode, returnflag, shipdate";
  const sql = `SELECT ${columns} FROM tpch.${scale}.lineitem -- ${tag}`;
  const flags = { sql, engine, target: "extendedprice", by: "shipdate:month", graph: "cycle" };
  const { seconds, model } = await timed([], flags, folder);
  const { busy, sent } = await workOnTrino(engine, tag);
  const list = (counts: number[]): string =>
    counts.map((n) => n.toLocaleString("en")).join(" and ");
  return {
    work: `TPC-H lineitem, ${model.rows.used.toLocaleString("en")} rows, on Trino`,
    measured: `${seconds.toFixed(0)} s, ${model.status}; the workers were busy for ${list(busy)} s; the passes sent back ${list(sent)} rows`,
  };
}

/** Every fit is tuned, and every time is that of the whole command. */
export async function benchmarkSql({
  quick,
  trino,
}: {
  quick: boolean;
  trino?: string;
}): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "slowvary-sql-"));
  const rows = quick ? 100_000 : 1_000_000;
  try {
    // A cluster on this machine would slow DuckDB, even at rest.
    if (trino) return [await lineItems(trino, quick ? "tiny" : "sf1", folder)];
    const files = [await beside("CSV", rows, folder), await beside("Parquet", rows, folder)];
    return [...files, await growth(100 * rows, folder)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
