import { renderReport } from "@slowvary/report";
import { csvLine } from "@slowvary/table";
import { Model, type ModelData } from "slowvary";

/** The table that the command `coefficients` prints. */
function coefficientsCsv(model: ModelData): string {
  const rows = new Model(model).tidy().map((row) => [row.vertex, row.feature, row.coefficient]);
  return [["vertex", "feature", "coefficient"], ...rows].map(csvLine).join("");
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
