import { MONTHS } from "./dates.js";

/** How many of each unit a year has at most. */
export const IN_A_YEAR = { year: 1, half: 2, season: 4, quarter: 4, month: 12, week: 53 } as const;
export type PeriodUnit = keyof typeof IN_A_YEAR;

/** One meaning of a label. */
export interface Spelled {
  readonly unit: PeriodUnit;
  /** Below 100 if the century was not written. */
  readonly year: number;
  /** Which of its year, from 1. */
  readonly part: number;
  /** A bare number that is more often something else, such as 20213 or 11.2021. */
  readonly doubtful?: boolean;
  /** A winter of which only one year is named, so that it may begin the year or end it. */
  readonly winter?: boolean;
}

const UNIT_WORDS: [PeriodUnit, RegExp][] = [
  ["quarter", /^(q|qr|qtr|quarter|quartal|k|kv|t|trim|trimestre|季度)$/],
  ["half", /^(h|hy|hj|half|halfyear|halbjahr|s|sem|semester|semestre)$/],
  ["month", /^(m|mo|month|monat|mois|mes|月|월)$/],
  ["week", /^(w|wk|week|cw|kw|ww|woche|semaine|semana)$/],
];
const SEASONS = [/^win(ter)?$/, /^spr(ing)?$/, /^sum(mer)?$/, /^(aut(umn)?|fall)$/];
const ORDINALS = [/^(i|first)$/, /^(ii|second)$/, /^(iii|third)$/, /^(iv|fourth)$/];
const FILLERS = /^(st|nd|rd|th|of|de|term|第)$/;
const YEAR_WORDS = /^(fy|cy|ay|sy|y|yr|year|fiscal|season|年|年度|年第|년)$/;
/** English, German, French, Spanish, Italian, Portuguese and Dutch, without their accents. */
const MONTH_NAMES = [
  "januar janvier enero gennaio janeiro januari",
  "februar fevrier febrero febbraio fevereiro februari",
  "marz mrz mars marzo marco maart mrt",
  "avril abril aprile",
  "mai mayo maggio maio mei",
  "juni juin junio giugno junho",
  "juli juillet julio luglio julho",
  "aout agosto augustus",
  "septembre septiembre settembre setembro",
  "oktober octobre octubre ottobre outubro",
  "novembre noviembre novembro",
  "dezember decembre diciembre dicembre dezembro",
].map((names, m) => [MONTHS[m], ...names.split(" ")]);

const YEAR = String.raw`(?<year>1[6-9]\d\d|2[01]\d\d)`;
/** Labels with no word in them: the pattern, its units, and whether it is doubtful. */
const NUMERALS: [RegExp, PeriodUnit[], boolean][] = [
  [new RegExp(`^${YEAR}$`), ["year"], false],
  [new RegExp(String.raw`^${YEAR}(?<part>\d\d)$`), ["month", "week"], false],
  [new RegExp(String.raw`^${YEAR} ?[-/_: ] ?(?<part>\d\d?)$`), ["month", "quarter", "week"], false],
  [new RegExp(String.raw`^(?<part>\d\d?) ?[-/_ ] ?${YEAR}$`), ["month", "quarter", "week"], false],
  [new RegExp(String.raw`^${YEAR}\.?(?<part>\d)$`), ["quarter"], true],
  [new RegExp(String.raw`^(?<part>\d\d?)${YEAR}$`), ["month"], true],
  [/^(?<part>\d\d)\/(?<year>\d\d)$/, ["month"], true],
];

/** Every period that a label could name, the likeliest first. */
export function spellingsOf(label: string): Spelled[] {
  if (label.length > 40 || !/\d\d/.test(label)) return [];
  const text = label
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize()
    .replace(/[–—]/g, "-")
    .trim()
    .toLowerCase();
  const found = /\p{L}/u.test(text) ? worded(text) : [...straddling(text), ...numerals(text)];
  return found.filter(({ unit, part }) => {
    return part <= IN_A_YEAR[unit] && part >= (unit === "week" ? 0 : 1);
  });
}

const TWO_YEARS = /(?<!\d)(\d{4}|\d\d) ?[-/] ?(\d{4}|\d\d)(?!\d)/;

/** The first year of a match of `TWO_YEARS`, if the other follows it. */
function firstOfTwo(match: RegExpExecArray | null): string | undefined {
  if (!match) return undefined;
  const [, first, second] = match;
  return (+first + 1) % 10 ** second.length === +second ? first : undefined;
}

/** A school, tax or sports year, such as 2021/22. */
function straddling(text: string): Spelled[] {
  const match = TWO_YEARS.exec(text);
  const first = match?.[0] === text ? firstOfTwo(match) : undefined;
  return first ? [{ unit: "year", year: +first, part: 1, doubtful: first.length === 2 }] : [];
}

function numerals(text: string): Spelled[] {
  const found = NUMERALS.flatMap(([pattern, units, doubtful]) => {
    const groups = pattern.exec(text)?.groups;
    if (!groups) return [];
    return units.map((unit) => ({ unit, year: +groups.year, part: +(groups.part ?? 1), doubtful }));
  });
  // As numbers, 2021.10 and 10.2020 have lost their last zeros.
  const [, whole, fraction] = /^(\d{4}|\d\d?)\.(\d{1,4})$/.exec(text) ?? [];
  if (!whole) return found;
  const [year, part] =
    whole.length === 4 ? [+whole, +fraction.padEnd(2, "0")] : [+fraction.padEnd(4, "0"), +whole];
  return year >= 1600 && year < 2200
    ? [...found, { unit: "month", year, part, doubtful: true }]
    : found;
}

function yearOf(token: string | undefined, short: boolean): number | undefined {
  return token && (short ? /^(\d\d|[12]\d{3})$/ : /^[12]\d{3}$/).test(token) ? +token : undefined;
}

function worded(written: string): Spelled[] {
  if (/[^\p{L}\d\s\-/_.,:'’()]/u.test(written)) return [];
  // In W20-21 the first number is a week, and in FY20-21 a year.
  const pair = /(^|[^a-z])(w|wk|week) ?\d\d[-/]\d\d$/.test(written)
    ? null
    : TWO_YEARS.exec(written);
  const first = firstOfTwo(pair);
  const text = first ? written.replace(TWO_YEARS, first) : written;
  const all = (text.match(/\d+|\p{L}+/gu) ?? []).filter((token) => !FILLERS.test(token));
  const tokens = all.filter((token) => !YEAR_WORDS.test(token));
  const words = tokens.filter((token) => !/\d/.test(token));
  const numbers = tokens.filter((token) => /\d/.test(token));
  if (tokens.length === 1) {
    const year = yearOf(numbers[0], /^[fcas]y/.test(text));
    return year === undefined || all.length === 1 ? [] : [{ unit: "year", year, part: 1 }];
  }
  if (words.length === 1 && numbers.length === 1) {
    return named(words[0], numbers[0], first !== undefined);
  }
  return tokens.length === 3 ? numbered(tokens) : [];
}

/** Nov-21, Spring 2021 or 2021-III. A winter that straddles two years begins the second. */
function named(word: string, digits: string, straddles: boolean): Spelled[] {
  const year = yearOf(digits, true);
  if (year === undefined) return [];
  const season = 1 + SEASONS.findIndex((name) => name.test(word));
  if (season === 1 && straddles) return [{ unit: "season", year: year + 1, part: 1 }];
  if (season > 0) return [{ unit: "season", year, part: season, winter: season === 1 }];
  const quarter = 1 + ORDINALS.findIndex((name) => name.test(word));
  if (quarter > 0) return year < 100 ? [] : [{ unit: "quarter", year, part: quarter }];
  const month = 1 + MONTH_NAMES.findIndex((names) => names.some((name) => name.startsWith(word)));
  return word.length < 3 ? [] : [{ unit: "month", year, part: month }];
}

/** 2021Q3, Q3 2021, 3Q21, 2021 3rd quarter or Week 5, 2021. */
function numbered(tokens: readonly string[]): Spelled[] {
  const unitOf = (token: string): PeriodUnit | undefined =>
    UNIT_WORDS.find(([, words]) => words.test(token))?.[0];
  const at = tokens.findIndex(unitOf);
  if (at < 0) return [];
  const unit = unitOf(tokens[at])!;
  const [a, b] = tokens.toSpliced(at, 1);
  // With other letters, S1-21 or M10-20 is more likely a code.
  const short = /^[qhw]/.test(tokens[at]);
  const yearFirst = a.length === 4 ? /\d/.test(a) : at === 1 && b.length < 4 && /^\d\d$/.test(a);
  const [year, count] = yearFirst ? [yearOf(a, short), b] : [yearOf(b, short), a];
  const part = /^\d\d?$/.test(count) ? +count : 1 + ORDINALS.findIndex((name) => name.test(count));
  return year === undefined || (part === 0 && !/\d/.test(count)) ? [] : [{ unit, year, part }];
}
