import type { ModelData } from "@slowvary/model";
import { InputError } from "@slowvary/problem";
import { renderPage, type ReportOptions } from "./page/page.js";

export type { ReportOptions };

/** A model's report: one HTML file that needs no script and no network. */
export async function renderReport(model: ModelData, options: ReportOptions = {}): Promise<string> {
  if (typeof document === "undefined") {
    throw new InputError("renderReport needs a document: call it from the page, not a worker.");
  }
  return renderPage(document, model, options);
}
