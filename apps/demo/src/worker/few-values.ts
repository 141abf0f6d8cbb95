import { outcomeKey } from "@slowvary/statistics";
import { labelOf, type Missing, type Row } from "@slowvary/table";

/** Finds the columns with just two values, told apart as a yes-or-no target's are. */
export class FewValues {
  /** By column, each value's first spelling. A third ends the search. */
  private readonly found = new Map<string, Map<string, string>>();

  constructor(private readonly missing: Missing) {}

  add(columns: readonly string[], rows: readonly Row[]): void {
    columns.forEach((name, c) => {
      const values = this.found.get(name) ?? new Map<string, string>();
      this.found.set(name, values);
      const seen = new Set<unknown>();
      for (let r = 0; r < rows.length && values.size <= 2; r++) {
        const cell = rows[r][c];
        if (seen.has(cell)) continue;
        seen.add(cell);
        if (this.missing.inText(cell) || values.has(outcomeKey(cell))) continue;
        values.set(outcomeKey(cell), labelOf(cell));
      }
    });
  }

  pairOf(name: string): string[] | undefined {
    const values = [...(this.found.get(name)?.values() ?? [])];
    return values.length === 2 ? values : undefined;
  }
}
