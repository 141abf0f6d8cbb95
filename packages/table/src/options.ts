import { badOption, checkChoice, InputError, quote } from "@slowvary/problem";
import { checkEncoding } from "./files/decode.js";
import type { ByteSource } from "./files/file.js";
import { DATE_ORDERS, type DateOrder } from "./values/dates.js";
import { DECIMALS, type Decimal } from "./values/numbers.js";
import type { Ruled } from "./rules.js";

/** An array of names, or one text with commas between them. */
export type Names = string | readonly string[];

/** A File or Blob, any stream of bytes, or in Node a path. */
export type FileInput = string | Blob | ByteSource;

/** What is usually detected, for the files where it cannot be. */
export interface ReadOptions {
  /** More spellings of "missing". A numeric one matches by value. */
  readonly missing?: string | number | readonly (string | number)[];
  /** The decimal mark. */
  readonly decimal?: Decimal;
  /** Whether 03/04/2020 has the day or the month first. */
  readonly dateOrder?: DateOrder;
  /** Of a text file that is not UTF-8, UTF-16 or Latin-1, such as "shift_jis". */
  readonly encoding?: string;
  /** Of a workbook. Default: the first that has the columns. */
  readonly sheet?: string;
  /** A name for each column, for a file that has no header. They replace one that it has. */
  readonly columnNames?: Names;
  /** Reads every row below the header as data, though it looks like units, a total or a note. */
  readonly allRows?: boolean;
}

export const READ_OPTIONS = [
  "missing",
  "decimal",
  "dateOrder",
  "encoding",
  "sheet",
  "columnNames",
  "allRows",
] as const;

export interface ReadSettings extends ReadOptions, Ruled {
  readonly missing: readonly string[];
  readonly columnNames?: readonly string[];
}

export function checkText(name: string, value: unknown): string | undefined {
  if (value === undefined || (typeof value === "string" && value.trim() !== "")) return value;
  throw badOption(name, "a name", value);
}

export function checkNames(name: string, value: unknown = []): string[] {
  const entries: unknown[] = Array.isArray(value) ? value : [value];
  const wrong = entries.findIndex((entry) => typeof entry !== "string");
  if (wrong < 0) return entries as string[];
  throw new InputError(`${name} must hold names, but holds ${quote(entries[wrong])}.`, {
    code: "bad-option",
    option: name,
  });
}

/** A lone entry is a list with commas; among several, a comma is part of a name. */
function readColumnNames(value: Names | undefined): string[] | undefined {
  const entries = checkNames("columnNames", value);
  if (entries.length === 0) return undefined;
  return entries.length === 1 ? entries[0].split(",") : entries;
}

export function readReadOptions(options: ReadOptions): ReadSettings {
  const { missing = [], decimal, dateOrder } = options;
  const tokens = [missing].flat().map((token) => (typeof token === "number" ? `${token}` : token));
  const encoding = checkText("encoding", options.encoding);
  return {
    missing: checkNames("missing", tokens),
    decimal: decimal === undefined ? undefined : checkChoice("decimal", decimal, DECIMALS),
    dateOrder:
      dateOrder === undefined ? undefined : checkChoice("dateOrder", dateOrder, DATE_ORDERS),
    encoding: encoding && checkEncoding(encoding),
    sheet: checkText("sheet", options.sheet),
    columnNames: readColumnNames(options.columnNames),
    allRows: options.allRows,
  };
}
