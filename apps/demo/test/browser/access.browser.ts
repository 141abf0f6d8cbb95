import { expect, inject, test } from "vitest";
import { csv, hourly } from "../tables.js";
import { visit, type Visit } from "./visit.js";

/** Presses Tab until the focus is on the selector, which must then be in view and outlined. */
async function tabTo({ page }: Visit, selector: string, key = "Tab"): Promise<void> {
  const focused = page.locator(`${selector}:focus`);
  for (let presses = 0; (await focused.count()) === 0; presses++) {
    expect(presses, `presses to reach ${selector}`).toBeLessThan(40);
    await page.keyboard.press(key);
  }
  const seen = await focused.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const uncovered = element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    return uncovered && getComputedStyle(element).outlineStyle !== "none";
  });
  expect(seen, `${selector} can be seen to have the focus`).toBe(true);
}

test("the keyboard alone opens a file, fits it, moves a slider and downloads", async () => {
  const user = await visit();
  const { page } = user;
  const chooser = page.waitForEvent("filechooser");
  await tabTo(user, "#files");
  await page.keyboard.press("Space");
  const buffer = Buffer.from(csv(hourly()));
  await (await chooser).setFiles({ name: "sales.csv", mimeType: "text/csv", buffer });
  await user.settle();
  await page.keyboard.type("sales");
  await tabTo(user, "#by");
  await page.keyboard.type("hour");
  await tabTo(user, "button.primary");
  await page.keyboard.press("Enter");
  await user.settle();

  await tabTo(user, "#local");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await user.settle();
  await tabTo(user, "#smooth-value");
  await page.keyboard.type("12.5\n");
  await user.settle();
  await tabTo(user, '[aria-label="Download model"]');
  const download = page.waitForEvent("download");
  await page.keyboard.press("Enter");
  expect((await download).suggestedFilename()).toBe("model.json");
  const { target, vertices, settings } = await user.model();
  expect([target, vertices.length, settings.local, settings.smooth]).toEqual(["sales", 6, 1, 12.5]);
  await tabTo(user, "#stop", "Shift+Tab");
});

test("on a phone, a slider stays put as the heat map grows, and long names do not overflow", async () => {
  const user = await visit({ width: 360 });
  await user.settle();
  const boxOf = async (selector: string) => (await user.page.locator(selector).boundingBox())!;
  const centre = () => user.page.$eval("#local", (own) => own.scrollIntoView({ block: "center" }));
  await centre();
  expect((await boxOf("#heat-maps")).y).toBeGreaterThan(0);
  // The tuning may have used nearly every feature, which would leave no room to grow.
  await user.choose({ "global-value": "1" });
  await user.settle();
  await centre();
  const [slider, heatMap] = [await boxOf("#local"), await boxOf("#heat-maps")];
  await user.page.press("#local", "End");
  await user.settle();
  expect((await boxOf("#heat-maps")).height).toBeGreaterThan(heatMap.height + 50);
  expect(Math.abs((await boxOf("#local")).y - slider.y)).toBeLessThan(2);

  const overflow = (): Promise<number> =>
    user.page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(await overflow()).toBeLessThanOrEqual(0);
  const [header, ...rows] = hourly();
  const long = header.map((name) => `${name}_`.repeat(30));
  await user.drop({ [`${"long".repeat(30)}.csv`]: csv([long, ...rows]) });
  await user.choose({ target: long[1], by: long[0] });
  await user.fit();
  await user.press("Keep this fit to compare");
  await user.choose({ method: "sum-of-norms-l1" });
  await user.settle();
  expect(await user.text("#status")).toBe("Converged");
  expect(await overflow()).toBeLessThanOrEqual(0);
});

test("the watch on requests and errors sees a worker's too", async () => {
  const user = await visit();
  await user.settle();
  const { page, faults } = user;
  const address = new URL("../missing.txt", inject("plain").url).href;
  await page.workers()[0].evaluate(async (address) => {
    console.error("a planted error");
    await fetch(address);
  }, address);
  await expect
    .poll(() => faults)
    .toEqual(expect.arrayContaining(["a planted error", `GET ${address}`]));
  await page.close();
  faults.length = 0;
});
