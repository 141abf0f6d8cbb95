import { RULES } from "../rules.js";
import { looksNumeric, parseNumber } from "./numbers.js";

/** How the missing level of a text column is shown. */
export const MISSING_LEVEL = "(missing)";

const ANYWHERE = ["", "na", "n/a", "n.a.", "nan", "null", "<na>", "nat", "\\n", MISSING_LEVEL];
const SPREADSHEET_ERROR = /^#(n\/a|div\/0!|value!|ref!|name\?|num!|null!)$/;
/** These can be real levels, as "None" is for a garage. */
const AMONG_NUMBERS = new Set([
  "none",
  "nil",
  "missing",
  "undefined",
  "?",
  ".",
  "..",
  "-",
  "--",
  "–",
  "—",
]);

/** Since the second edition: a colon, perhaps with a flag, and longer runs of dots and dashes. */
const OF_OFFICES = /^(: ?[a-z]{0,3}|\.{3,}|…|-{3,})$/;

function startsWithDigit(cell: unknown): boolean {
  return typeof cell === "string" && cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57;
}

/** The spellings of "missing": the usual ones and the user's. */
export class Missing {
  private readonly words: Set<string>;
  private readonly given: Set<string>;
  /** Unless a spelling starts with a digit, most cells need no closer look. */
  private readonly hasDigits: boolean;
  /** The user's numeric spellings, which match by value. */
  readonly numbers: readonly number[];

  constructor(
    tokens: readonly string[] = [],
    private readonly rules: number = RULES.current,
  ) {
    // "-99,-999" and "none,unknown" are lists, but "-200,0" is one number.
    const all = tokens.flatMap((token) =>
      looksNumeric(token) ? token : [token, ...token.split(",")],
    );
    this.given = new Set(all.map((token) => token.trim().toLowerCase()));
    this.words = new Set([...ANYWHERE, ...this.given]);
    this.hasDigits = [...this.words].some(startsWithDigit);
    this.numbers = all.filter(looksNumeric).map((token) => {
      const value = parseNumber(token, "point");
      return Number.isNaN(value) ? parseNumber(token, "comma") : value;
    });
  }

  /** Whether the user named this text as missing. */
  isGiven(text: string): boolean {
    return this.given.has(text.toLowerCase());
  }

  /** Whether a cell is missing in a column of any kind. */
  inText(cell: unknown): boolean {
    if (typeof cell === "string") {
      const word = cell.trim().toLowerCase();
      // Nat and Nan are names.
      if (word === "nat" || word === "nan") return !/^Na[nt]$/.test(cell.trim());
      return this.words.has(word) || SPREADSHEET_ERROR.test(word);
    }
    if (typeof cell === "number") return Number.isNaN(cell) || this.numbers.includes(cell);
    return cell instanceof Date
      ? Number.isNaN(cell.getTime())
      : cell === null || cell === undefined;
  }

  /** Whether a cell is missing in a column of numbers or dates. */
  inNumbers(cell: unknown): boolean {
    if (!this.hasDigits && startsWithDigit(cell)) return false;
    if (this.inText(cell)) return true;
    if (typeof cell !== "string") return false;
    const word = cell.trim().toLowerCase();
    return AMONG_NUMBERS.has(word) || (this.rules > RULES.first && OF_OFFICES.test(word));
  }
}
