import { printable } from "@slowvary/problem";
import { markdownTable } from "markdown-table";
import type { Results } from "./results.js";
import { conditionsOf, tablesOf } from "./tables.js";

/** Aligned tables, which are also Markdown. */
export function terminalText(results: Results): string {
  const safe = (text: string): string => printable(text).replaceAll("|", "\\|");
  const tables = tablesOf(results, { deviations: false }).map((table) => {
    const align = table.header.map((_, c) => (c < table.firstNumber ? "" : "r"));
    const cells = [table.header, ...table.rows].map((row) => row.map(safe));
    return `${table.caption}\n\n${markdownTable(cells, { align })}`;
  });
  const head = [results.title, ...conditionsOf(results)].map(printable).join("\n");
  return [head, ...tables].join("\n\n");
}
