import { quote } from "@slowvary/problem";
import type { Row, TableHead } from "../table.js";
import type { Missing } from "./missing.js";
import type { ColumnStyle, StyledColumn } from "./styles.js";

/** A fraction with zeros at its end, such as 4.10. With three digits after a comma it is thousands. */
const PADDED = /^[-+]?\d*(\.|,(?!\d{3}$))\d*[1-9]0+$/;
const WORLD_REGIONS =
  /^(AF|AN|AS|EU|OC|SA|AP|ME|LA|APAC|APJ|EMEA|MEA|MENA|LATAM|LAC|ANZ|ROW|ASIA|EUR|OCE)$/;
/** Half of these are countries' codes too, but no state or province is NA. */
const STATES = new Set(
  (
    "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM " +
    "NY NC ND OH OK OR PA PR RI SC SD TN TX UT VT VA WA WV WI WY AB BC MB NB NL NS ON PE QC SK"
  ).split(" "),
);
/** No table that can be fitted has more labels in a column. */
const MOST_SPELLINGS = 100_000;

/** Whether a label is one like 4.10, which only a column that keeps its zeros has. */
export const isPadded = (label: string): boolean => PADDED.test(label);

/** Whether the labels are codes of countries or of parts of the world, as NA is too. */
function arePlaces(codes: readonly string[]): boolean {
  const regions = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
  const known = codes.filter(
    (code) => WORLD_REGIONS.test(code) || (code.length === 2 && regions.of(code)),
  );
  return known.length >= 0.9 * codes.length;
}

const textsOf = (cells: readonly unknown[]): string[] =>
  cells.filter((cell) => typeof cell === "string").map((cell) => cell.trim());

const unpadded = (text: string): string => text.replace(/0+$/, "");

/** Settles what only a column's other labels can show: whether NA is one, and 4.10 is not 4.1. */
export class LabelStyle {
  private texts: Set<string> | undefined;

  constructor(
    private readonly table: TableHead,
    private readonly column: number,
    private readonly styled: StyledColumn,
    private readonly spelling: { readonly missing: Missing; readonly decimal?: string },
  ) {}

  /** The label, if the cell is one just as it is written. */
  literal(text: string): string | undefined {
    if (this.spelling.missing.isGiven(text)) return undefined;
    if (text === "NA") return this.keepsNa() ? text : undefined;
    return isPadded(text) && this.keepsZeros(text) ? text.replace(",", ".") : undefined;
  }

  /** Hears of each new spelling, and warns where two that may differ have become one label. */
  note(text: string, key: string): void {
    const { spellings, isFitted, style } = this.styled;
    if (isFitted || spellings.size === MOST_SPELLINGS) return;
    const first = spellings.get(key) ?? text;
    spellings.set(key, first);
    if (first === text) return;
    const [a, b] = [first, text].map((own) => own.replace(",", "."));
    // One file may well have lost the zeros of 007 that another has kept.
    const areCodes = /^\d+$/.test(a + b) && this.sampled().has(first);
    if (!areCodes && !(a !== b && (isPadded(a) || isPadded(b)))) return;
    this.styled.announce(
      this.table,
      "merged",
      `${quote(first)} and ${quote(text)} in ${quote(style.name)} were read as one label.`,
      { cell: text, advice: "If they differ, put a letter before each label." },
    );
  }

  private sampled(): Set<string> {
    return (this.texts ??= new Set(textsOf(this.table.sample.map((row) => row[this.column]))));
  }

  private keepsNa(): boolean {
    const { style, isFitted } = this.styled;
    if (isFitted) return style.na === "label";
    const meaning = style.na ?? this.meaningOfNa();
    if (meaning) style.na = meaning;
    if (meaning !== "label") return false;
    this.styled.announce(
      this.table,
      "na",
      `"NA" in ${quote(style.name)} was read as a label, like the codes beside it.`,
      { option: "missing", cell: "NA", advice: 'Add --missing NA if it means "no value".' },
    );
    return true;
  }

  /** Undefined among labels that are not codes in capitals, where NA is missing beyond doubt. */
  private meaningOfNa(): ColumnStyle["na"] {
    const { spellings, firstCells, isListed } = this.styled;
    const all = new Set([...this.sampled(), ...textsOf(firstCells), ...spellings.values()]);
    const codes = [...all].filter((text) => !this.spelling.missing.inText(text));
    if (!codes.every((code) => /^[A-Z]{2,5}$/.test(code))) return undefined;
    if (codes.every((code) => STATES.has(code))) return "missing";
    const hasOtherNa = (row: Row): boolean =>
      row.some((cell, c) => cell === "NA" && c !== this.column);
    const isLabel = arePlaces(codes) || (isListed && !this.table.sample.some(hasOtherNa));
    return isLabel ? "label" : "missing";
  }

  private keepsZeros(text: string): boolean {
    const { style, isFitted } = this.styled;
    if (isFitted) return style.zeros === "kept";
    if (style.zeros) return style.zeros === "kept";
    const twin = this.spelling.decimal ? undefined : this.twins(text);
    style.zeros = twin ? "kept" : "dropped";
    if (!twin) return false;
    const mark = text.includes(",") ? "comma" : "point";
    this.styled.announce(
      this.table,
      "zeros",
      `${quote(twin[0])} and ${quote(twin[1])} in ${quote(style.name)} were kept apart as two labels.`,
      { option: "decimal", cell: twin[1], advice: `--decimal ${mark} reads them as one number.` },
    );
    return true;
  }

  /** Two labels that differ only in their last zeros, unless whole numbers like 7 and 7.0 do too. */
  private twins(text: string): string[] | undefined {
    const texts = new Set([...this.sampled(), text]);
    // What came between the first rows and this one is of the same table.
    if (!this.sampled().has(text)) for (const own of this.styled.spellings.values()) texts.add(own);
    const all = [...texts];
    if (all.some((own) => /[.,]0+$/.test(own) && texts.has(own.replace(/[.,]0+$/, "")))) {
      return undefined;
    }
    const twinOf = (own: string): string | undefined =>
      [unpadded(own), own.slice(0, -1)].find((other) => texts.has(other));
    const padded = all.find((own) => isPadded(own) && twinOf(own));
    return padded === undefined ? undefined : [twinOf(padded)!, padded];
  }
}
