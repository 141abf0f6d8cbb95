// How long a slider takes to redraw on the bike data, beside a baseline that reads the file again.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { fit } from "slowvary";
import { launchChromium } from "../../../scripts/chromium.js";
import { buildSite, serveSite } from "./site.js";

const KNOBS = ["local", "global", "changes", "smooth", "ridge"];
/** Each slider goes two stops down and comes back, or up if it has no room. */
const STEPS = [-1, -1, 1, 1];
const BIKE = { target: "cnt", by: "hr", graph: "cycle" };
const DROPPED = ["instant", "dteday", "casual", "registered"];

function bikePath() {
  const [path, ...more] = process.argv.slice(2);
  if (path && existsSync(path) && more.length === 0) return path;
  if (path && more.length === 0) console.error(`There is no file "${path}".`);
  console.error("Usage: node apps/demo/scripts/bench.js PATH/hour.csv");
  process.exit(2);
}

async function settle(page) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  await page.waitForSelector('#data[aria-busy="false"] ~ #result[data-activity="idle"]');
}

async function fitBike(page, path) {
  await page.waitForSelector("#local");
  await page.setInputFiles("#files", path);
  await page.waitForSelector("#setup[open]");
  await page.uncheck("#auto");
  for (const [id, value] of Object.entries(BIKE)) await page.selectOption(`#${id}`, value);
  for (const name of DROPPED) await page.getByRole("checkbox", { name, exact: true }).uncheck();
  await page.click("button.primary");
  await page.waitForSelector("#local");
  await settle(page);
}

/** In the page: the milliseconds from a slider's event until a new heat map has been painted. */
function moveSlider([knob, step]) {
  const slider = document.getElementById(knob);
  const heatMap = () => document.querySelector("#heat-maps section > :last-child");
  const before = heatMap();
  return new Promise((done) => {
    const started = performance.now();
    const watch = new MutationObserver(() => {
      if (heatMap() === before) return;
      watch.disconnect();
      // The page draws in an animation frame, so the next task comes after that frame's paint.
      setTimeout(() => done(performance.now() - started));
    });
    watch.observe(document.getElementById("pictures"), { subtree: true, childList: true });
    slider.valueAsNumber += step;
    slider.dispatchEvent(new Event("input"));
  });
}

/** Every move's time and values. `between` is what happens before the next move. */
async function sweep(page, between) {
  const moves = [];
  for (const knob of KNOBS) {
    const sign = Number(await page.inputValue(`#${knob}`)) < 2 ? -1 : 1;
    for (const step of STEPS) {
      const ms = await page.evaluate(moveSlider, [knob, sign * step]);
      const values = {};
      for (const name of KNOBS) values[name] = Number(await page.inputValue(`#${name}-value`));
      moves.push({ ms, values });
      await between();
    }
  }
  await settle(page);
  return moves;
}

/** What a slider would cost if it called `fit` on the file, with nothing drawn. */
async function refit(path, moves) {
  const file = new Blob([readFileSync(path)]);
  const timed = [];
  for (const { values } of [moves[0], ...moves]) {
    const started = performance.now();
    await fit(file, { ...BIKE, drop: DROPPED, method: "fast", ...values });
    timed.push({ ms: performance.now() - started });
  }
  // The page's threads were warm too.
  return timed.slice(1);
}

function report(name, moves) {
  const sorted = moves.map(({ ms }) => ms).sort((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const slowest = sorted.at(-1);
  console.log(
    `${name}: median ${median.toFixed(0)} ms, slowest ${slowest.toFixed(0)} ms ` +
      `of ${sorted.length} moves`,
  );
}

const path = bikePath();
const outDir = mkdtempSync(join(tmpdir(), "slowvary-demo-"));
const load = loadavg()[0].toFixed(1);
await buildSite({ outDir });
const browser = await launchChromium();
const site = await serveSite({ outDir });
try {
  const machine = `${cpus().length} cores of ${cpus()[0].model}, load ${load}`;
  console.log(`Chromium ${browser.version()} and Node ${process.versions.node} on ${machine}`);
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto(site.url);
  await fitBike(page, path);
  const rested = await sweep(page, () => settle(page));
  report("Slider to painted heat map, at rest", rested);
  const solving = '#result:is([data-activity="solving"], [data-activity="idle"])';
  report(
    "The same, during the last move's proof",
    await sweep(page, () => page.waitForSelector(solving)),
  );
  report("Baseline: fast on the file in Node, nothing drawn", await refit(path, rested));
} finally {
  await browser.close();
  await site.close();
  rmSync(outDir, { recursive: true });
}
