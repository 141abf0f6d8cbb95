import { quote } from "@slowvary/problem";
import type { Ruled } from "../rules.js";
import { CellError, type TableHead } from "../table.js";
import { MarkReader } from "./mark-reader.js";
import { isBound, splitMarked } from "./marks.js";
import { Missing } from "./missing.js";
import { decimalShownBy, markOf, parseBoolean, parseNumber, parsePlain } from "./numbers.js";
import type { Decimal } from "./numbers.js";
import type { Styles } from "./styles.js";

const withoutMark = (cell: string): string => splitMarked(cell)?.number ?? cell;

/** The mark that most of a column's telling values have, such as 2,5 but not 2,500. */
function decimalOfColumn(
  { sample }: TableHead,
  column: number,
  numberIn = (cell: string): string => cell,
): Decimal | undefined {
  const votes = { point: 0, comma: 0 };
  // An odd stride does not fall in step with rows that alternate.
  const stride = (sample.length >> 10) | 1;
  for (let r = 0; r < sample.length && votes.point + votes.comma < 20; r += stride) {
    const cell = sample[r][column];
    const shown = typeof cell === "string" ? decimalShownBy(numberIn(cell)) : undefined;
    if (shown) votes[shown]++;
  }
  if (votes.point === votes.comma) return undefined;
  return votes.point > votes.comma ? "point" : "comma";
}

const decimalsOfTables = new WeakMap<TableHead, Set<Decimal | undefined>>();

/** The mark of the table's other columns, if they agree. */
function decimalOfTable(table: TableHead): Decimal | undefined {
  let shown = decimalsOfTables.get(table);
  if (!shown) {
    shown = new Set(table.columns.map((_, c) => decimalOfColumn(table, c)));
    shown.delete(undefined);
    decimalsOfTables.set(table, shown);
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}

export interface NumberSpelling extends Ruled {
  readonly missing: Missing;
  /** The user's word on the decimal mark. */
  readonly decimal?: Decimal;
  /** The mark to assume when the table itself does not show one. */
  readonly usualDecimal?: Decimal;
  /** Without these, no unit or flag is taken off a number, and no label is kept as written. */
  readonly styles?: Styles;
}

/** Reads one column of one table as numbers. */
export class NumberReader {
  /** Unknown for as long as the column has shown whole numbers only. */
  private decimal: Decimal | undefined;
  private mark: number;
  private readonly missing: Missing;
  private readonly assumed: Decimal | undefined;
  private readonly marks: MarkReader | undefined;
  private hasMarks = false;

  constructor(
    private readonly table: TableHead,
    private readonly column: number,
    { missing, decimal, usualDecimal, styles }: NumberSpelling,
    /** Whether true, false, yes and no are 1 and 0. */
    private readonly booleans = false,
  ) {
    this.missing = missing;
    this.assumed = usualDecimal;
    this.marks = styles && new MarkReader(table, column, missing, styles.at(table, column));
    this.decimal = decimal ?? decimalOfColumn(table, column);
    this.mark = markOf(this.decimal);
  }

  /** NaN for a missing value, and an infinity for anything else that is not a finite number. */
  read(cell: unknown): number {
    let value = typeof cell === "string" ? parsePlain(cell, this.mark) : NaN;
    if (Number.isNaN(value)) value = typeof cell === "number" ? cell : this.readRare(cell);
    const { numbers } = this.missing;
    return numbers.length > 0 && numbers.includes(value) ? NaN : value;
  }

  /** As `read`, but what is not a number is an error. */
  require(cell: unknown): number {
    const value = this.read(cell);
    if (Math.abs(value) === Infinity) throw this.strayError(cell);
    return value;
  }

  /** Says why a cell is not a number, and what to do, which may be to read the column as `categories`. */
  strayError(cell: unknown, categories = false): CellError {
    if (typeof cell === "string" && decimalShownBy(cell) && decimalShownBy(cell) !== this.decimal) {
      return new CellError(
        `${quote(cell)} is not a number in a column with a decimal ${this.decimal}. ` +
          "Correct it, or name the mark with --decimal.",
        { code: "unclear-spelling", option: "decimal", cell },
      );
    }
    const unitError = this.marks?.unitError(cell);
    if (unitError) return unitError;
    const what = this.booleans ? "true, false, yes or no" : "a finite number";
    const fault = isBound(cell)
      ? "is a limit, not a number. Put a number in its place"
      : `is not ${what}. Correct it`;
    const value = cell instanceof Date ? cell.toISOString() : cell;
    const name = quote(this.table.columns[this.column]);
    const or = categories ? `, or --categorical ${name} if the column holds categories` : "";
    return new CellError(`${quote(value)} ${fault},`, {
      code: "not-a-number",
      option: "missing",
      cell: String(value),
      advice: `or add --missing ${quote(value)} if it means "no value"${or}.`,
    });
  }

  private readRare(cell: unknown): number {
    if (cell === "" || cell === "NA") return NaN;
    if (typeof cell === "bigint") return Number(cell);
    if (this.missing.inNumbers(cell)) return NaN;
    const truth = this.booleans ? parseBoolean(cell) : undefined;
    if (truth !== undefined) return truth;
    if (typeof cell !== "string") return Infinity;
    const value = this.parse(cell);
    return value === Infinity ? this.readMarked(cell) : value;
  }

  private readMarked(cell: string): number {
    const number = this.marks?.strip(cell);
    if (number === undefined) return Infinity;
    if (!this.hasMarks) {
      this.hasMarks = true;
      this.decimal ??= decimalOfColumn(this.table, this.column, withoutMark);
      this.mark = markOf(this.decimal);
    }
    const value = parsePlain(number, this.mark);
    return Number.isNaN(value) ? this.parse(number) : value;
  }

  private parse(text: string): number {
    if (!this.decimal && /[.,]/.test(text)) this.settle(text);
    const value = parseNumber(text, this.decimal ?? "point");
    return Number.isNaN(value) ? Infinity : value;
  }

  private settle(text: string): void {
    const [point, comma] = [parseNumber(text, "point"), parseNumber(text, "comma")];
    if (Number.isNaN(point) && Number.isNaN(comma)) return;
    this.decimal =
      decimalShownBy(text) ?? decimalOfTable(this.table) ?? this.assumed ?? this.customary(text);
    this.mark = markOf(this.decimal);
    if (this.decimal) return;
    throw new CellError(
      `${quote(text)} could be ${point} or ${comma}, and no other number shows which.`,
      {
        code: "unclear-spelling",
        option: "decimal",
        cell: text,
        advice: "Add --decimal point or --decimal comma.",
      },
    );
  }

  /** For 1,234 or 1.234 with no other evidence: the mark, where custom leaves no real doubt. */
  private customary(text: string): Decimal | undefined {
    const { separator, sample } = this.table;
    if (separator === ",") return "point";
    if (text.includes(",")) return undefined;
    // Semicolons come from countries where 950 and 1.234 are both whole numbers.
    const mixed = sample.some((row) =>
      /^\s*-?[1-9]\d*\s*$/.test(withoutMark(String(row[this.column]))),
    );
    return separator === ";" && mixed ? undefined : "point";
  }
}
