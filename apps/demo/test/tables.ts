import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { generate } from "@slowvary/synthetic";

export type Rows = (string | number)[][];

/** Seeded rows under a header of hour, sales, x1, x2, … */
export function hourly(parameters: Parameters<typeof generate>[0] = {}): Rows {
  const { vertices } = generate({
    ...{ rows: 60, vertices: 6, features: 8, graph: "cycle", correlation: 0.5 },
    ...{ local: 2, global: 4, changes: 4, seed: 3, ...parameters },
  });
  const names = Array.from(vertices[0].X[0], (_, d) => `x${d + 1}`);
  const rounded = (value: number): number => Number(value.toFixed(4));
  const rows = vertices.flatMap(({ X, y }, t) =>
    X.map((row, n) => [t, ...[y[n], ...row].map(rounded)]),
  );
  return [["hour", "sales", ...names], ...rows];
}

export function csv(rows: Rows, separator = ","): string {
  const field = (cell: string | number): string =>
    typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : String(cell);
  return rows.map((row) => `${row.map(field).join(separator)}\n`).join("");
}

export function sample(name: string): string {
  const path = createRequire(import.meta.url).resolve(`@observablehq/sample-datasets/${name}`);
  return readFileSync(path, "utf8");
}
