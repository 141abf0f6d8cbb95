import { areSerials, isDigits, looksLikeCode } from "./codes.js";
import { dateTimeOfNumber, parseDateTime } from "./dates.js";
import { textOf } from "./labels.js";
import { unitsOfMeasures } from "./measures.js";
import { Missing } from "./missing.js";
import { looksNumeric, parseBoolean, parseNumber } from "./numbers.js";

export const COLUMN_KINDS = ["number", "boolean", "date", "text", "empty"] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

export interface Verdict {
  readonly kind: ColumnKind;
  /** Text that is nearly all distinct. */
  readonly identifier?: boolean;
  /** Text with so many numbers among it that the user should hear how it was read. */
  readonly mixed?: boolean;
  /** What follows the numbers. With several units, the kind is text. */
  readonly units?: readonly string[];
}

/** More distinct words than this are not strays. */
const MOST_STRAYS = 10;

/** Codes with more values than this are of no use as levels. */
const MOST_CODES = 40;

function looksLikeDate(cell: unknown): boolean {
  return cell instanceof Date || (typeof cell === "string" && parseDateTime(cell) !== undefined);
}

/** What a column holds, judged by its first cells. A stray word leaves a column of numbers one. */
export function judgeColumn(cells: readonly unknown[], missing: Missing): Verdict {
  const numbers: unknown[] = [];
  const others: unknown[] = [];
  for (const cell of cells) {
    if (looksNumeric(cell)) {
      if (!Number.isNaN(cell)) numbers.push(cell);
    } else if (!missing.inNumbers(cell)) others.push(cell);
  }
  if (others.length === 0) return { kind: numbers.length > 0 ? "number" : "empty" };
  const isBit = (cell: unknown): boolean => Number(cell) === 0 || Number(cell) === 1;
  if (others.every((cell) => parseBoolean(cell) !== undefined) && numbers.every(isBit)) {
    return { kind: "boolean" };
  }
  const probe = others.slice(0, 200);
  if (others.length > numbers.length && probe.filter(looksLikeDate).length > 0.8 * probe.length) {
    return { kind: "date" };
  }

  const units = unitsOfMeasures(others, numbers);
  if (units?.length === 0) return { kind: "number" };
  if (units) return { kind: units.length === 1 ? "number" : "text", units };

  const present = numbers.length + others.length;
  const [words, values] = [new Set(others.map(textOf)).size, new Set(numbers).size];
  const share = numbers.length / present;
  const strays =
    share >= 0.9 || (share >= 0.5 ? words <= MOST_STRAYS : words <= 2 && values > MOST_STRAYS);
  const identifier = present >= 5 && words + values >= 0.9 * present;
  if (strays) {
    // One or two words like 1O5 among ordinary numbers are slips, which must be reported.
    const coded = others.every(looksLikeCode) && numbers.every(isDigits);
    if (!coded || !(words > 2 || areSerials(numbers))) return { kind: "number" };
    return { kind: "text", identifier: identifier || values > MOST_CODES, mixed: true };
  }
  return { kind: "text", identifier, mixed: share >= 0.1 };
}

/** Whether a column of numbers is named as a date and holds ones such as 45322 or 20240131. */
export function holdsNumericDates(name: string, cells: readonly unknown[]): boolean {
  if (
    !/(^|[^a-z])(date|datetime|timestamp|datum)$/i.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"))
  ) {
    return false;
  }
  return cells.filter(looksNumeric).every((cell) => {
    const value = parseNumber(String(cell).replace(",", "."), "point");
    return value > 1 && dateTimeOfNumber(value) !== undefined;
  });
}

/** Whether a column holds dates, written out or as numbers. */
export function holdsDates(name: string, cells: readonly unknown[], missing: Missing): boolean {
  const { kind } = judgeColumn(cells, missing);
  return kind === "date" || (kind === "number" && holdsNumericDates(name, cells));
}
