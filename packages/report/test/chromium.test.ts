// What only a browser can tell. Skipped where there is none: set CHROMIUM, or put chromium on PATH.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasChromium, launchChromium } from "../../../scripts/chromium.js";
import { renderReport } from "../src/node/index.js";
import { HOSTILE, SHAPES } from "./models.js";

/** Labels that their picture cuts off or that cover one another, and a page that scrolls sideways. */
function layoutFaults(): string[] {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : [];
  for (const svg of Array.from(document.querySelectorAll("svg"))) {
    const frame = svg.getBoundingClientRect();
    const labels = Array.from(svg.querySelectorAll("text"), (text) => ({
      name: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    labels.forEach(({ name, box }, k) => {
      const beyond = [frame.left - box.left, box.right - frame.right];
      beyond.push(frame.top - box.top, box.bottom - frame.bottom);
      if (Math.max(...beyond) > 2) faults.push(`${name} is cut off`);
      for (const { name: other, box: b } of labels.slice(k + 1)) {
        const across = Math.min(box.right, b.right) - Math.max(box.left, b.left);
        const down = Math.min(box.bottom, b.bottom) - Math.max(box.top, b.top);
        if (Math.min(across, down) > 3) faults.push(`${name} covers ${other}`);
      }
    });
  }
  return faults;
}

describe.skipIf(!hasChromium)("in Chromium, offline", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close());

  async function open(html: string) {
    const folder = mkdtempSync(join(tmpdir(), "slowvary-report-"));
    const page = await browser.newPage({ offline: true });
    onTestFinished(() => page.close().finally(() => rmSync(folder, { recursive: true })));
    writeFileSync(join(folder, "report.html"), html);
    const url = pathToFileURL(join(folder, "report.html")).href;
    const events: string[] = [];
    page.on("console", (message) => events.push(message.text()));
    page.on("request", (request) => request.url() === url || events.push(request.url()));
    await page.goto(url);
    return { page, events };
  }

  test.each(Object.entries(SHAPES))("%s: every label can be read", async (_, make) => {
    const { page, events } = await open(await renderReport(await make()));
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    expect(events).toEqual([]);
  });

  test("labels that do not fit are noticed", async () => {
    const html = await renderReport(await SHAPES.tuned());
    const { page } = await open(html.replaceAll('font-size="12"', 'font-size="40"'));
    expect((await page.evaluate(layoutFaults)).join()).toMatch(/is cut off.*covers/);
  });

  test("a hostile name makes no element", async () => {
    const { page } = await open(await renderReport(await SHAPES.hostile(), { title: HOSTILE }));
    expect(await page.title()).toBe(HOSTILE);
    expect(await page.locator("script, img, [onerror]").count()).toBe(0);
  });

  test("every picture fits a printed page", async () => {
    const { page } = await open(await renderReport(await SHAPES["60 features with long names"]()));
    // In CSS pixels, inside the margins: as narrow as A4, and as short as Letter.
    const paper = { width: 703, height: 950 };
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize(paper);
    const heights = await page.$$eval("svg", (all) => all.map(({ clientHeight }) => clientHeight));
    expect(Math.max(...heights)).toBeLessThan(paper.height - 150);
    expect(await page.evaluate(layoutFaults)).toEqual([]);
  });
});
