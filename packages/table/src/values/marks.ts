import { looksNumeric } from "./numbers.js";

/** A number with something beside it: 5.9 kW, USD 12, 1.5 p or 1.5*. */
export interface Marked {
  readonly number: string;
  /** A unit, or letters that may be a flag. Empty if there are none. */
  readonly word: string;
  /** Whether the number has a fraction or stands apart, as the 12 of a code like 12B does not. */
  readonly isMeasure: boolean;
}

const FOOTNOTE =
  /(?: ?(?:[*†‡§]+|[ᵃ-ᶻʳˢ]+|\[(?:[a-z]|\d\d?|note \d+)\]|\((?:[a-fpru]|\d|est\.?|prov\.?)\)))+$/i;
const NUMBER = String.raw`[-+−]?\p{Sc}?(?:\d(?:[\d.,' ]*\d)?|[.,]\d+)(?:[eE][-+]?\d+)?`;
const WORD = String.raw`[\p{L}°℃℉‰㎀-㏟/"″′][\p{L}\p{Sc}°²³⁻¹/·^%]*(?:(?<=[m^])[23])?\.?`;
const AFTER = new RegExp(
  `^(${NUMBER})( ?)((?:(?:sq|cu|fl|deg|degrees|square|cubic|per|°)\\.? )?${WORD})$`,
  "u",
);
const CURRENCY = "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|INR|BRL|SEK|NOK|DKK|Rs\\.?|kr\\.?|[A-Z]{1,2}\\$";
const BEFORE = new RegExp(`^(${CURRENCY}) ?(${NUMBER})$`, "u");
/** What follows the number of an ordinal, a time or a day. */
const NO_UNIT =
  /^(st|nd|rd|th|[ap]m|jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec|\w+(uary|ber)|march|april|august)$/i;
/** The letters by which statistical offices mark a value as provisional, estimated and the like. */
const FLAG = /^(b?d?e?f?p?r?u?|[cnsz]|[PER]|est\.?|prov\.?)$/;
/** No flag at all, or one that is no unit as well. */
export const SURE_FLAG = /^([perPER]?|est\.?|prov\.?)$/;
/** These multiply a number, so that one without them is on another scale. */
const MAGNITUDE = /^([kmb]|bn|mn|mm|mio|mln|mrd|tn|thousand|[mb]illion|lakh|crore|cr|万|億)s?\.?$/i;

export function splitMarked(cell: unknown): Marked | undefined {
  if (typeof cell !== "string" || cell.length > 60 || !/\d/.test(cell)) return undefined;
  const whole = cell.replace(/[\s\0]+/g, " ").trim();
  const text = whole.replace(FOOTNOTE, "");
  if (looksNumeric(text)) {
    return text === whole ? undefined : { number: text, word: "", isMeasure: true };
  }
  const before = BEFORE.exec(text);
  const parts = before ? [before[2], " ", before[1]] : AFTER.exec(text)?.slice(1);
  if (!parts) return undefined;
  const [number, space, word] = parts;
  if (!looksNumeric(number) || NO_UNIT.test(word)) return undefined;
  return { number, word, isMeasure: space !== "" || /[.,]/.test(number) };
}

/** Whether the number has no more than a flag beside it. Close up, 1.5b is more likely billions. */
export function isFlagged({ word, isMeasure }: Marked, cell: unknown): boolean {
  return word === "" || (isMeasure && FLAG.test(word) && !/\db/.test(String(cell)));
}

/** Whether a cell gives only a bound on its number, as <2 does. */
export function isBound(cell: unknown): boolean {
  return typeof cell === "string" && /^\s*([<>]=?|[≤≥])\s*[-+]?[.,]?\d/.test(cell);
}

export const isMagnitude = (unit: string): boolean => MAGNITUDE.test(unit);

/** What units are matched by: kW is KW, and years is year, but mW is not MW. */
export function unitKey(unit: string): string {
  const plain = unit.normalize("NFKC").replace(/[. ]/g, "").replace("º", "°");
  return (/^M[A-Z]/.test(plain) ? "mega " : "") + plain.toLowerCase().replace(/(?<=\w\w)s$/, "");
}

export interface Marks {
  /** The cells that are numbers with a unit or a flag. */
  readonly marked: readonly Marked[];
  /** The distinct units, the commonest first. Bare numbers beside 1.2k count as the unit "". */
  readonly units: readonly string[];
  /** How many of the cells have a unit. */
  readonly measured: number;
}

/** The units and flags among a column's `words`, beside which it has some `bare` numbers. */
export function surveyMarks(words: readonly unknown[], bare: readonly unknown[]): Marks {
  const marked: Marked[] = [];
  const areManyBare =
    bare.filter((cell) => Number(cell) !== 0).length > 0.1 * (words.length - bare.length);
  const counts = new Map<string, { unit: string; count: number }>();
  for (const cell of words) {
    const own = splitMarked(cell);
    if (!own) continue;
    marked.push(own);
    // Where nearly every number has a letter, s and d are seconds and days.
    if (isFlagged(own, cell) && (areManyBare || SURE_FLAG.test(own.word))) continue;
    const entry = counts.get(unitKey(own.word)) ?? { unit: own.word, count: 0 };
    counts.set(unitKey(own.word), { ...entry, count: entry.count + 1 });
  }
  const sorted = [...counts.values()].sort((a, b) => b.count - a.count);
  const units = sorted.map(({ unit }) => unit);
  if (units.some(isMagnitude) && bare.some((cell) => Number(cell) !== 0)) units.push("");
  return { marked, units, measured: sorted.reduce((sum, { count }) => sum + count, 0) };
}

/** Whether enough of a column's `present` cells have a unit that the others can be taken to share it. */
export function hasUnits({ measured }: Marks, present: number): boolean {
  return measured > 0 && measured >= 0.2 * present;
}
