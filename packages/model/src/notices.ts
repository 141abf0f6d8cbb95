import { counted, createWarning, quote, quoteList } from "@slowvary/problem";
import type { Concern, Warning, WarningCode } from "@slowvary/problem";

/** Counts the rows that something happened to, and keeps a few of the values behind it. */
export class Notices {
  private readonly all = new Map<
    string,
    { text: string; rows: number; examples: Set<string>; concern: Concern<WarningCode> }
  >();
  private readonly byColumn = new Map<string, { code: WarningCode; rows: Map<string, number> }>();

  note(text: string, concern: Concern<WarningCode>, example?: string | null): void {
    const key = text + (concern.advice ?? "");
    const notice = this.all.get(key) ?? { text, rows: 0, examples: new Set(), concern };
    notice.rows++;
    if (example && notice.examples.size < 5) notice.examples.add(example);
    this.all.set(key, notice);
  }

  /** For what may happen in many columns, which then share one warning. */
  noteIn(column: string, text: string, code: WarningCode): void {
    if (!this.byColumn.has(text)) this.byColumn.set(text, { code, rows: new Map() });
    const { rows } = this.byColumn.get(text)!;
    rows.set(column, (rows.get(column) ?? 0) + 1);
  }

  list(): Warning[] {
    return [
      ...[...this.all.values()].map(({ text, rows, examples, concern }) => {
        const such = examples.size > 0 ? `, such as ${quoteList([...examples])}` : "";
        return createWarning(`${text} (${counted(rows, "row")}${such}).`, concern);
      }),
      ...[...this.byColumn].map(([text, { code, rows }]) => {
        const counts = [...rows].map(
          ([name, count]) => `${quote(name)} (${counted(count, "row")})`,
        );
        return createWarning(`${text}: ${counts.join(", ")}.`, { code });
      }),
    ];
  }
}
