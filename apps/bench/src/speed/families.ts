import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { counted } from "@slowvary/problem";
import { seeded } from "@slowvary/reference";
import type { ModelData } from "slowvary";
import { megabytes, type Figure } from "../figure.js";
import { timeFit } from "../peer/time-fit.js";
import { benchmarkTables } from "./tables.js";

const [FEATURES, MATTERING, HOURS, BLOCK_ROWS] = [20, 5, 24, 10_000];
const FLAGS = {
  ...{ target: "y", by: "hour", graph: "cycle", family: "binomial", method: "fast" },
  ...{ local: "5", global: "7", changes: "10", ridge: "10", smooth: "100" },
};

/** The first features matter, each less than the last, and their slopes go round the clock. */
function writeOutcomes(path: string, rows: number, seed: number): void {
  const random = seeded(seed);
  const names = Array.from({ length: FEATURES }, (_, d) => `x${d}`);
  const line = (r: number): string => {
    const x = names.map(() => random.normal());
    const slope = (d: number): number =>
      (-0.8) ** d * (1 + 0.5 * Math.sin((2 * Math.PI * r) / HOURS + d));
    const odds = Math.exp(x.slice(0, MATTERING).reduce((sum, own, d) => sum + own * slope(d), -1));
    const y = Number(random.uniform() < odds / (1 + odds));
    return `${r % HOURS},${x.map((own) => own.toFixed(4))},${y}\n`;
  };
  writeFileSync(path, `hour,${names},y\n`);
  for (let first = 0; first < rows; first += BLOCK_ROWS)
    appendFileSync(path, Array.from({ length: BLOCK_ROWS }, (_, r) => line(first + r)).join(""));
}

async function manyRows(rows: number, seed: number): Promise<Figure> {
  const work = `A CSV of ${counted(rows, "row")} × ${FEATURES}, binomial, fast, fixed settings`;
  const folder = mkdtempSync(join(tmpdir(), "slowvary-families-"));
  const [path, saved] = ["rows.csv", "model.json"].map((name) => join(folder, name));
  try {
    writeOutcomes(path, rows, seed);
    const run = await timeFit(path, FLAGS, saved);
    if ("failure" in run) return { work, measured: run.failure };
    const { seconds, bytes } = run.usage;
    const { support } = JSON.parse(readFileSync(saved, "utf8")) as ModelData;
    const found = support.flat().filter((d) => d < MATTERING).length;
    const memory = bytes === null ? "" : `, ${megabytes(bytes)}`;
    return {
      work,
      measured: `${seconds.toFixed(1)} s${memory}; ${found} of the ${MATTERING * HOURS} true effects`,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function benchmarkFamilies(
  options: Parameters<typeof benchmarkTables>[0],
): Promise<Figure[]> {
  const tables = [...benchmarkTables({ ...options, families: true })];
  return [...tables, await manyRows(options.quick ? 100_000 : 1_000_000, options.firstSeed)];
}
