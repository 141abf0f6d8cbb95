import { areSerials } from "./codes.js";
import { hasUnits, isBound, surveyMarks, type Marked } from "./marks.js";

/** More values than this are too many to be the steps of a scale. */
const MOST_STEPS = 10;
/** More kinds of word than this after numbers are not units. */
const MOST_UNITS = 4;

/** Few values, such as "36 months" and "60 months" or one to five stars, serve well as levels. */
function fewestValues(marked: readonly Marked[]): number {
  if (marked.some(({ number }) => /[.,]/.test(number))) return 3;
  return marked.every(({ word }) => /^\p{L}{4,}/u.test(word)) ? MOST_STEPS + 1 : 5;
}

/** Whether the cells are like 007X or 482913K, or like 14B among bare numbers. */
function areCodes(marked: readonly Marked[], hasBare: boolean): boolean {
  if (marked.some(({ isMeasure }) => isMeasure)) return false;
  const numbers = marked.map(({ number }) => number);
  if (numbers.some((number) => /^0\d/.test(number)) || areSerials(numbers)) return true;
  return hasBare && marked.every(({ word }) => /^[a-z]$/i.test(word));
}

/**
 * If a column's `words` are numbers with units, flags or limits: its units, of which there may be
 * none. It also has some `bare` numbers.
 */
export function unitsOfMeasures(
  words: readonly unknown[],
  bare: readonly unknown[],
): readonly string[] | undefined {
  const probe = words.slice(0, 200);
  if (surveyMarks(probe, []).marked.length === 0 && !probe.some(isBound)) return undefined;
  const marks = surveyMarks(words, bare);
  const { marked, units } = marks;
  const present = bare.length + words.length;
  const values = new Set([...bare, ...marked.map(({ number }) => number)]).size;
  const bounds = values > MOST_STEPS ? words.filter(isBound).length : 0;
  const areNumbers = bare.length + marked.length + bounds >= 0.9 * present;
  if (!areNumbers || values < fewestValues(marked)) return undefined;
  if (units.length === 0) return units;
  if (!hasUnits(marks, present) || areCodes(marked, bare.length > 0)) return undefined;
  if (units.length === 1) return units;
  // Otherwise 12A and 14B are seats, and 3 Elm and 5 Oak addresses.
  const isMeasured =
    marked.some(({ number }) => /[.,]/.test(number)) ||
    marked.every(({ word, isMeasure }) => isMeasure || word.length > 1);
  return isMeasured && units.length <= MOST_UNITS && values > MOST_STEPS ? units : undefined;
}
