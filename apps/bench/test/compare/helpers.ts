import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that holds these files until the test ends. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "slowvary-compare-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const range = (length: number, from = 0): number[] =>
  Array.from({ length }, (_, k) => from + k);

export const csv = (header: string, rows: readonly unknown[][]): string =>
  [header, ...rows.map((row) => row.join(","))].join("\n");

/** "2020-01-01 00:00:00" and so many hours. */
export const hoursOn = (hours: number): string =>
  new Date(Date.UTC(2020, 0, 1, hours)).toISOString().slice(0, 19).replace("T", " ");
