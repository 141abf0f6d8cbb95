import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seeded } from "@slowvary/reference";
import type { Figure } from "../figure.js";
import { figuresOf } from "../peer/figures.js";
import { isScore, type Outcome } from "../peer/outcome.js";
import { runTrial } from "./processes.js";
import type { Seeds } from "./synthetic.js";

const FEATURES = 15;
/** Between one feature and the next. */
const CORRELATION = 0.6;
/** The noise's standard deviation. The signal's is about 1.5. */
const NOISE = 0.6;
const FLAGS = { target: "y", by: "place", graph: "knn=6", coordinates: "east,north" };

/** Random places in a square, of one row each. Every other feature matters, each less than the last. */
function writeMap(path: string, places: number, seed: number): void {
  const random = seeded(seed);
  // About one wave across the map, in a direction of its own.
  const waves = Array.from({ length: FEATURES + 1 }, () => {
    const [heading, phase] = [0, 1].map(() => 2 * Math.PI * random.uniform());
    return (east: number, north: number): number =>
      Math.sin(6 * (east * Math.cos(heading) + north * Math.sin(heading)) + phase);
  });
  const names = Array.from({ length: FEATURES }, (_, d) => `x${d}`);
  writeFileSync(path, `place,east,north,y,${names}\n`);
  for (let place = 0; place < places; place++) {
    const [east, north] = [random.uniform(), random.uniform()];
    let [x, y] = [random.normal(), waves[FEATURES](east, north) + NOISE * random.normal()];
    const row = names.map((_, d) => {
      x = CORRELATION * x + Math.sqrt(1 - CORRELATION ** 2) * random.normal();
      if (d % 2 === 0) y += x * (-0.8) ** (d / 2) * (1 + 0.5 * waves[d](east, north));
      return x;
    });
    appendFileSync(path, `${place},${[east, north, y, ...row].map((cell) => cell.toFixed(6))}\n`);
  }
}

export function* benchmarkMap(options: Seeds & { mgcv: boolean }): Generator<Figure> {
  const folder = mkdtempSync(join(tmpdir(), "slowvary-map-"));
  const path = join(folder, "map.csv");
  const ours: Outcome[] = [];
  try {
    for (const vertices of options.quick ? [3000] : [3000, 30_000]) {
      // A fifth of the places are held out.
      writeMap(path, 1.25 * vertices, options.firstSeed);
      const results = runTrial("runContest", { path, flags: FLAGS, mgcv: options.mgcv });
      ours.push(results.slowvary);
      yield* figuresOf(`A map of ${vertices.toLocaleString("en-US")} vertices`, results);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const [small, large] = ours.filter(isScore);
  if (!large) return;
  const growth = (large.seconds / small.seconds).toFixed(1);
  yield { work: "Ten times the vertices, slowvary", measured: `${growth} times as long` };
}
