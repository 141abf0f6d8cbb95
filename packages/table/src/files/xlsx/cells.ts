import { RULES } from "../../rules.js";
import type { NumberFormat, Workbook } from "./workbook.js";

/** A cell's value from its type, style and text, or null if it has none. */
export type ReadCell = (type: string | undefined, style: number, text: string) => unknown;

const DAY_MS = 86_400_000;
/** Serial numbers in the system of 1900. */
const SERIAL = { of1970: 25_569, of1904: 1462, ofFalseLeapDay: 60 };

/** The built-in formats of dates and times, East Asian and Thai ones among them. */
const DATE_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const TIME_IDS = [18, 19, 20, 21, 45, 46, 47];
const DATE_WORD = /^([dehmsy]+|am|pm|a+|p|g+e*|b+)$/;
const FIRST_RULES_DATE_WORD = /^(ss?|hh?|m{1,5}|d{1,4}|y|yy|yyyy|e|ee|eeee|am|pm|a|p|a{3,5})$/;

/** What a format shows a number as. "exact" is a time with fractions of a second. */
interface Display {
  readonly dated: boolean;
  readonly exact: boolean;
}

function displayOf({ id, code = "" }: NumberFormat, isFirst: boolean): Display | undefined {
  const bare = code
    .toLowerCase()
    .replace(isFirst ? /\\.|"[^"]*"/g : /[\\_*].|"[^"]*"/g, " ")
    .replace(/\[([dhms]{1,2})\]/g, "$1")
    .replace(/\[[^\]]*\]/g, "");
  const whole = bare.replace(/([dhms])[.,]0{1,3}/g, "$1");
  const word = isFirst ? FIRST_RULES_DATE_WORD : DATE_WORD;
  const isDate =
    DATE_IDS.some(([least, most]) => id >= least && id <= most) ||
    whole.split(";").some((section) => {
      const words = section.match(/[a-z0#?%]+/g);
      return words?.every((own) => word.test(own)) && (isFirst || /[dehmsy]/.test(section));
    });
  if (!isDate) return undefined;
  return {
    dated: code ? /[dy]/.test(bare) : !TIME_IDS.includes(id),
    exact: whole !== bare || id === 47,
  };
}

/** The moment that the spreadsheet shows, which is rounded to the second. */
function dateOfSerial(serial: number, { dated, exact }: Display, from1904: boolean): Date {
  // A bare time is the same in both systems. That of 1900 counts a 29 February that never was.
  const early = dated && serial >= 1 && serial < SERIAL.ofFalseLeapDay;
  const shift = from1904 ? (serial >= 1 ? SERIAL.of1904 : 0) : Number(early);
  const step = exact ? 1 : 1000;
  return new Date(step * Math.round(((serial + shift - SERIAL.of1970) * DAY_MS) / step));
}

/** As written, whatever zone it names or the machine is in. A bare time stays text. */
function dateOfIso(text: string): unknown {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?/.exec(text) ?? [];
  const ms = Date.parse(`${day}T${time}Z`);
  return Number.isNaN(ms) ? text.replace(/^T|Z$/g, "") : new Date(1000 * Math.round(ms / 1000));
}

export function cellReader({ strings, formats, date1904 }: Workbook, rules?: number): ReadCell {
  const isFirst = rules === RULES.first;
  const displays = formats.map((format) => displayOf(format, isFirst));
  const from1904 = date1904 === "1" || (date1904 === "true" && !isFirst);

  function readNumber(style: number, text: string): unknown {
    const [value, display] = [Number(text), displays[style]];
    if (Number.isNaN(value)) return text;
    if (!display) return value;
    if (!isFirst) return dateOfSerial(value, display, from1904);
    return new Date(Math.floor((value + (from1904 ? SERIAL.of1904 : 0) - SERIAL.of1970) * DAY_MS));
  }

  return (type = "n", style, text) => {
    if (text === "" || type === "e") return null;
    if (type === "n") return readNumber(style, text);
    if (type === "b") return text === "1" || text === "true";
    if (type === "d")
      return isFirst && !Number.isNaN(Date.parse(text)) ? new Date(text) : dateOfIso(text);
    if (type !== "s") return text;
    const shared = strings[Number(text)];
    if (shared === undefined) throw new Error(`There is no shared string ${text}.`);
    return shared === "" ? null : shared;
  };
}
