import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Browser, Page } from "playwright-core";
import type { ModelData } from "slowvary";
import { afterAll, beforeAll, expect, inject, onTestFinished } from "vitest";
import { launchChromium } from "../../../../scripts/chromium.js";

export type Files = Readonly<Record<string, string | Uint8Array>>;

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** A visitor's hands and eyes. */
export class Visit {
  constructor(
    readonly page: Page,
    /** Console errors, dialogs, and requests for anything but the site's own files. */
    readonly faults: string[],
  ) {}

  text(selector: string): Promise<string> {
    return this.page.innerText(selector);
  }

  /** Waits until the page has drawn what was asked of it, and is doing nothing more. */
  async settle(): Promise<void> {
    await this.page.evaluate(async () => {
      const frame = (): Promise<number> => new Promise(requestAnimationFrame);
      for (let calm = 0; calm < 3; calm++) {
        await frame();
        const idle = document.querySelector('#result[data-activity="idle"]');
        if (!idle || document.querySelector('[aria-busy="true"]')) calm = 0;
      }
    });
  }

  /** Drags files onto the page. */
  async drop(files: Files): Promise<void> {
    const encoded = Object.entries(files).map(([name, content]) => [
      name,
      Buffer.from(content).toString("base64"),
    ]);
    const dataTransfer = await this.page.evaluateHandle((encoded) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of encoded) {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        transfer.items.add(new File([bytes], name));
      }
      return transfer;
    }, encoded);
    await this.page.dispatchEvent("h1", "dragover", { dataTransfer });
    await this.page.dispatchEvent("h1", "drop", { dataTransfer });
    await this.settle();
  }

  /** Sets fields by their ids, in turn. */
  async choose(values: Readonly<Record<string, string>>): Promise<void> {
    for (const [id, value] of Object.entries(values)) {
      const field = this.page.locator(`#${id}`);
      if (await field.evaluate(({ tagName }) => tagName === "SELECT")) {
        await field.selectOption({ value });
      } else {
        await field.fill(value);
        await field.blur();
      }
    }
  }

  async attach(id: string, name: string, text: string): Promise<void> {
    await this.page.setInputFiles(`#${id}`, { name, mimeType: "", buffer: Buffer.from(text) });
  }

  press(name: string | RegExp): Promise<void> {
    return this.page
      .locator("button")
      .filter({ hasText: name instanceof RegExp ? name : new RegExp(`^\\s*${name}\\s*$`) })
      .click();
  }

  async fit(): Promise<void> {
    await this.press("Fit");
    await this.settle();
  }

  /** The mistakes on show, by the id of the field that each describes. */
  mistakes(): Promise<Record<string, string>> {
    return this.page.$$eval('[aria-invalid="true"]', (fields) =>
      Object.fromEntries(
        fields.map((field) => [
          field.id,
          document.getElementById(field.getAttribute("aria-describedby")!)!.innerText,
        ]),
      ),
    );
  }

  async download(what: "model" | "coefficients" | "report"): Promise<string> {
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click(`[aria-label="Download ${what}"]`),
    ]);
    return readFileSync(await file.path(), "utf8");
  }

  async model(): Promise<ModelData> {
    return JSON.parse(await this.download("model"));
  }

  /** The downloaded report, in a tab whose faults count as the visit's. */
  async openReport(): Promise<Page> {
    const html = await this.download("report");
    const tab = await this.page.context().newPage();
    await tab.setContent(html);
    await this.page.bringToFront();
    return tab;
  }
}

/** Opens the site, without waiting for its example. The test fails if the visit ends with any fault. */
export async function visit({ site = "plain" as "plain" | "glpk", width = 1280 } = {}) {
  const { url } = inject(site);
  // Without a graphics card, the spinner would take time from the solver.
  const context = await browser.newContext({
    viewport: { width, height: 800 },
    reducedMotion: "reduce",
  });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  context.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) faults.push(message.text());
  });
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("dialog", (dialog) => {
    faults.push(`a dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  // Workers' requests come here too. A GET without a query can carry none of the user's data.
  context.on("request", (request) => {
    const own = request.url().startsWith(url) && !request.url().includes("?");
    if (!own || request.method() !== "GET") faults.push(`${request.method()} ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const user = new Visit(await context.newPage(), faults);
  await user.page.goto(url);
  await user.page.waitForSelector("#files");
  return user;
}

const COMMAND = fileURLToPath(new URL("../../../cli/bin/slowvary.js", import.meta.url));

/** A new folder that holds the files until the test ends. */
export function folderOf(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), "slowvary-demo-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** What a line of shell prints, in a new folder that holds the files. `slowvary` runs on Node. */
export async function inNode(line: string, files: Files): Promise<string> {
  const cwd = folderOf(files);
  const script = `slowvary() { "$NODE" "$COMMAND" "$@"; }\n${line}`;
  const env = { ...process.env, NODE: process.execPath, COMMAND };
  return (await promisify(execFile)("bash", ["-c", script], { cwd, env })).stdout;
}

export async function fitInNode(line: string, files: Files): Promise<ModelData> {
  return JSON.parse(await inNode(`${line.trim()} --json --threads 1`, files));
}

export function expectSameFit(model: ModelData, reference: ModelData): void {
  expect(model.objective / reference.objective).toBeCloseTo(1, 9);
  expect(model.features).toEqual(reference.features);
  expect(model.support).toEqual(reference.support);
  const expected = reference.coefficients.flat().map((value) => expect.closeTo(value, 6));
  expect(model.coefficients.flat()).toEqual(expected);
}
