import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Model } from "slowvary";
import { percent, seconds, type Figure } from "../figure.js";
import { runCommand, runTrial } from "./processes.js";
import { absent, DATA_SETS, locate } from "./data-sets.js";
import { seedsOf, type Seeds } from "./synthetic.js";

const TARGETS = [
  { name: "bike", r2: 0.865, features: 9.2, time: 5 },
  { name: "energy", r2: 0.19, features: 6.6, time: 5 },
  { name: "housing", r2: 0.875, features: 25, time: 20 },
] as const;

/** Writes every fifth day, or every fifth row of a table with no dates, to a file of its own. */
function splitFile(path: string, folder: string): { training: string; test: string } {
  const [header, ...lines] = readFileSync(path, "utf8").trim().split(/\r?\n/);
  const dayOf = (line: string): number =>
    Date.parse(/\d{4}-\d\d-\d\d/.exec(line)?.[0] ?? "") / 86_400_000;
  const first = dayOf(lines[0]);
  const isTest = (line: string, n: number): boolean =>
    (Number.isNaN(first) ? n : dayOf(line) - first) % 5 === 4;
  const write = (name: string, rows: string[]): string => {
    writeFileSync(join(folder, name), [header, ...rows].join("\n"));
    return join(folder, name);
  };
  return {
    training: write(
      "training.csv",
      lines.filter((line, n) => !isTest(line, n)),
    ),
    test: write("test.csv", lines.filter(isTest)),
  };
}

async function testR2(model: Model, path: string): Promise<number> {
  const pairs: number[][] = [];
  for await (const { columns, rows, predictions } of model.predictFile(path)) {
    rows.forEach((row, r) =>
      pairs.push([Number(row[columns.indexOf(model.target)]), predictions[r] ?? NaN]),
    );
  }
  const total = (term: (pair: number[]) => number): number =>
    pairs.reduce((sum, pair) => sum + term(pair), 0);
  const mean = total(([y]) => y) / pairs.length;
  return 1 - total(([y, predicted]) => (y - predicted) ** 2) / total(([y]) => (y - mean) ** 2);
}

async function tuneReal(
  goal: (typeof TARGETS)[number],
  { data, firstSeed }: Seeds & { data?: string },
): Promise<Figure> {
  const about = {
    work: `Defaults on ${goal.name}`,
    target: `Test R² ${goal.r2}, under ${goal.features} features a vertex, tuned in ${goal.time} s`,
  };
  const set = locate(data, goal.name);
  if (!set) return { ...about, ...absent(DATA_SETS[goal.name].file) };
  const folder = mkdtempSync(join(tmpdir(), "slowvary-tuning-"));
  try {
    const { training, test } = splitFile(set.path, folder);
    const model = Model.load(runCommand(["fit", training, ...set.args, "--seed", firstSeed]));
    const [r2, features] = [
      await testR2(model, test),
      model.support.flat().length / model.support.length,
    ];
    const { validation } = model;
    const measured =
      `R² ${r2.toFixed(3)}, ${features.toFixed(1)} features, ${seconds(model.seconds.tune)}. ` +
      `Validation R² ${validation!.r2!.toFixed(3)}; one ridge model for all, ${validation!.pooledRidge.r2!.toFixed(3)}`;
    return {
      ...about,
      measured,
      met: r2 >= goal.r2 && features < goal.features && model.seconds.tune <= goal.time,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function tuneSynthetic(options: Seeds): Figure {
  const seeds = seedsOf(options, 10);
  const runs = seeds.map((seed) => runTrial("recoverSupport", { seed }));
  const [right, selected, relevant] = (["right", "selected", "relevant"] as const).map((key) =>
    runs.reduce((sum, run) => sum + run[key], 0),
  );
  return {
    work: `Defaults on the default synthetic, ${seeds.length} seeds`,
    target: "95% of the true support, 10% false alarms at most",
    measured: `${right} of ${relevant} found, ${percent(1 - right / selected)} false alarms`,
    met: right >= 0.95 * relevant && right >= 0.9 * selected,
  };
}

export async function benchmarkTuning(options: Seeds & { data?: string }): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const goal of TARGETS) figures.push(await tuneReal(goal, options));
  return [...figures, tuneSynthetic(options)];
}
