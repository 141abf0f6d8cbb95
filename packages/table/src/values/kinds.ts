import { dateTimeOfNumber, parseDateTime } from "./dates.js";
import { textOf } from "./labels.js";
import { hasUnits, isBound, surveyMarks } from "./marks.js";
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

/** Fewer values than this with a unit, such as "36 months" and "60 months", serve well as levels. */
const FEWEST_MEASURES = 5;
/** Codes with more values than this are of no use as levels. */
const MOST_CODES = 40;

const isDigits = (cell: unknown): boolean => /^\s*\d+\s*$/.test(textOf(cell));

/** Whether a cell is like 2000kqa, C536379 or 12-345. */
export function looksLikeCode(cell: unknown): boolean {
  return typeof cell === "string" && /^(?=.*\d)[a-z\d]+([-_/][a-z\d]+)*$/i.test(cell.trim());
}

/** Whether numbers are what a machine hands out: distinct, long, and nearly all of one length. */
export function areSerials(numbers: readonly unknown[]): boolean {
  const lengths = numbers.map((cell) => textOf(cell).trim().length).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1];
  const isMost = (count: number): boolean => count >= 0.9 * numbers.length;
  const isEven = isMost(lengths.filter((length) => length === usual).length);
  return usual >= 6 && isEven && isMost(new Set(numbers).size) && numbers.every(isDigits);
}

/** The verdict on a column whose words are numbers with units, flags or limits, if they are. */
function judgeMarked(numbers: readonly unknown[], others: readonly unknown[]): Verdict | undefined {
  const probe = others.slice(0, 200);
  if (surveyMarks(probe, numbers).marked.length === 0 && !probe.some(isBound)) return undefined;
  const marks = surveyMarks(others, numbers);
  const { marked, units } = marks;
  const present = numbers.length + others.length;
  const values = new Set([...numbers, ...marked.map(({ number }) => number)]).size;
  const bounds = values > MOST_STRAYS ? others.filter(isBound).length : 0;
  const hasFractions = marked.some(({ number }) => /[.,]/.test(number));
  if (numbers.length + marked.length + bounds < 0.9 * present) return undefined;
  if (values < (hasFractions ? 3 : FEWEST_MEASURES)) return undefined;
  if (units.length === 0) return { kind: "number" };
  if (!hasUnits(marks, present)) return undefined;
  // 12A and 14B are seats or flats.
  const areCodes = marked.every(({ word, isMeasure }) => !isMeasure && /^[A-Za-z]$/.test(word));
  if (units.length === 1)
    return areCodes && numbers.length > 0 ? undefined : { kind: "number", units };
  const areMeasures = marked.filter(({ isMeasure }) => isMeasure).length > marked.length / 2;
  const isMixed = areMeasures && units.length <= 4 && values > MOST_STRAYS;
  return isMixed ? { kind: "text", units } : undefined;
}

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

  const ofMarks = judgeMarked(numbers, others);
  if (ofMarks) return ofMarks;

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
