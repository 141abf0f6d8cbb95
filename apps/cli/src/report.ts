import { InputError } from "@slowvary/problem";
import type { Model } from "slowvary";
import { readModel } from "./input.js";
import { checkOutput, write } from "./output.js";

interface ReportFlags {
  readonly out?: string;
  readonly title?: string;
}

/** To a file, or with no path to standard output. */
export async function writeReport(
  path: string | undefined,
  model: Model,
  title?: string,
): Promise<void> {
  // The drawing libraries are slow to load, and most runs need none.
  const { renderReport } = await import("@slowvary/report");
  await write(path, [await renderReport(model, { title })]);
}

export async function runReport(modelPath: string, { out, title }: ReportFlags): Promise<void> {
  if (out === undefined && process.stdout.isTTY) {
    throw new InputError("A report is a web page, so name a file for it: --out report.html.", {
      code: "missing-option",
      option: "out",
    });
  }
  checkOutput(out, [modelPath]);
  await writeReport(out, await readModel(modelPath), title);
}
