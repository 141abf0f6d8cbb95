import type { ModelData } from "@slowvary/model";
import { parseHTML } from "linkedom";
import { renderPage, type ReportOptions } from "../page/page.js";

export async function renderReport(model: ModelData, options: ReportOptions = {}): Promise<string> {
  return renderPage(parseHTML("<!doctype html><html></html>").document, model, options);
}
