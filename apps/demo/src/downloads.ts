import { renderReport } from "@slowvary/report";
import { looksNumeric } from "@slowvary/table";
import Papa from "papaparse";
import { Model, type ModelData } from "slowvary";

/** A spreadsheet runs text that starts like this, even after spaces. A lone sign is harmless. */
const FORMULA = /^[\s\0]*[=+\-@＝＋－＠]\s*\S|^[\t\r]|^\s*[=@]/;

const inert = (text: string): string =>
  FORMULA.test(text) && !looksNumeric(text) ? `'${text}` : text;

/** The table that the command `coefficients` prints. */
function coefficientsCsv(model: ModelData): string {
  const data = new Model(model)
    .tidy()
    .map(({ vertex, feature, coefficient }) => [inert(vertex), inert(feature), coefficient]);
  // Semicolons and tabs are quoted too, for spreadsheets that would split on them.
  const quotes = (cell: unknown): boolean => /[;\t]/.test(String(cell));
  const rows = [["vertex", "feature", "coefficient"], ...data];
  return `${Papa.unparse(rows, { quotes, newline: "\n" })}\n`;
}

export interface Download {
  readonly label: string;
  readonly name: string;
  readonly type: string;
  text(model: ModelData): string | Promise<string>;
}

export const DOWNLOADS: readonly Download[] = [
  {
    ...{ label: "Model", name: "model.json", type: "application/json" },
    text: (model) => `${JSON.stringify(model)}\n`,
  },
  { label: "Coefficients", name: "coefficients.csv", type: "text/csv", text: coefficientsCsv },
  { label: "Report", name: "report.html", type: "text/html", text: renderReport },
];

/** The browser reads the file some time after the click, and never says when. */
const KEEP_MS = 60_000;

export async function save({ name, type, text }: Download, model: ModelData): Promise<void> {
  const href = URL.createObjectURL(new Blob([await text(model)], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
