import { RULES } from "../rules.js";
import type { TableHead } from "../table.js";
import { formatDateTime } from "./date-parts.js";
import { dateTimeOfDate } from "./dates.js";
import { LabelStyle } from "./label-style.js";
import type { Missing } from "./missing.js";
import { NumberReader, type NumberSpelling } from "./number-reader.js";
import { looksNumeric } from "./numbers.js";

/** Any cell as text. */
export function textOf(cell: unknown): string {
  if (typeof cell === "string") return cell;
  if (cell === null || cell === undefined) return "";
  if (cell instanceof Date) return Number.isNaN(+cell) ? "" : formatDateTime(dateTimeOfDate(cell));
  if (typeof cell !== "object") return String(cell);
  return JSON.stringify(cell, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

/** The one spelling of a vertex or level: " 1.0" is "1", and "TRUE" is "true". Codes keep their zeros. */
export function labelOf(cell: unknown): string {
  const text = textOf(cell)
    .replaceAll("\0", "")
    .replace(/[\u00a0\u202f]/g, " ")
    .trim()
    .normalize();
  if (/^(true|false)$/i.test(text)) return text.toLowerCase();
  return /^[-+]?\d*\.\d+(e[-+]?\d+)?$|^\de[-+]\d+$/i.test(text) ? String(Number(text)) : text;
}

/** What labels are matched by: "007" is "7", since spreadsheets drop the zeros. */
export function keyOf(label: string): string {
  return label.replace(/^0+(?=\d+$)/, "");
}

/** The distinct labels among the first rows of a column. */
export function sampledLabels<Head extends Pick<TableHead, "sample">>(
  tables: readonly Head[],
  columnIn: (table: Head) => number,
  missing: Missing,
): string[] {
  const cells = new Set<unknown>();
  for (const table of tables) {
    const column = columnIn(table);
    for (const row of table.sample) cells.add(row[column]);
  }
  return [...new Set([...cells].filter((cell) => !missing.inNumbers(cell)).map(labelOf))];
}

const LARGEST_CACHE = 100_000;

/** Reads one column of one table as labels. */
export class LabelReader {
  private readonly cache = new Map<unknown, string | null>();
  /** Present if the column holds numbers, whose spelling then depends on the file. */
  private readonly numbers: NumberReader | undefined;
  private readonly style: LabelStyle | undefined;

  constructor(
    table: TableHead,
    column: number,
    private readonly spelling: NumberSpelling,
  ) {
    const cells = table.sample.slice(0, 1000).map((row) => row[column]);
    const present = cells.filter((cell) => !spelling.missing.inNumbers(cell));
    const numeric = present.length > 0 && present.every(looksNumeric);
    const { styles, ...plain } = spelling;
    this.numbers = numeric ? new NumberReader(table, column, plain) : undefined;
    this.style = styles && new LabelStyle(table, column, styles.at(table, column), spelling);
  }

  /** Null for a missing value. */
  read(cell: unknown): string | null {
    const known = this.cache.get(cell);
    if (known !== undefined) return known;
    if (typeof cell === "object") return this.parse(cell);
    if (this.cache.size === LARGEST_CACHE) this.cache.clear();
    // A slice of a file's text would keep its whole chunk in memory.
    const own = structuredClone(cell);
    const label = typeof own === "string" ? this.parseText(own) : this.parse(own);
    this.cache.set(own, label);
    return label;
  }

  private parseText(cell: string): string | null {
    const text = cell.trim();
    const label = this.style?.literal(text) ?? this.parse(cell);
    if (label !== null) this.style?.note(text, keyOf(label));
    return label;
  }

  private parse(cell: unknown): string | null {
    const { missing } = this.spelling;
    if (missing.inText(cell)) return null;
    const label = labelOf(cell);
    if (label === "" || missing.numbers.includes(Number(label))) return null;
    if (!this.numbers || /^\d+(e\d+)?$|[%\p{Sc}]/iu.test(label)) return label;
    // A double would round such a code, and so merge it with its neighbours.
    if (/^-[1-9]\d{15,}$/.test(label) && this.spelling.rules !== RULES.first) return label;
    const value = this.numbers.read(cell);
    if (Number.isNaN(value)) return null;
    return Number.isFinite(value) ? String(value) : label;
  }
}
