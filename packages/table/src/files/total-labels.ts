import type { Row } from "../table.js";
import { startsLikeValue } from "./header.js";

const SUMS =
  "(?:sub|sous|grand)?[- ]?total(?:s|es?|t)?|totaal|sum|(?:zwischen|gesamt)?summe|(?:ins)?gesamt|" +
  "(?:gesamt|teil)?ergebnis|suma|razem|итого?|всего|[合小総总][计計]";
/** A label that starts or ends with such a word, or is no more than a weaker one. */
const LABEL = new RegExp(
  `^\\s*(?:(${SUMS})(?![\\p{L}\\d])|(all|overall|average|mean)\\s*:?\\s*$)|[\\s(_-](${SUMS})[\\s:)]*$`,
  "iu",
);
/** Labels stand in this many first columns. */
const LABEL_COLUMNS = 6;

export interface Label {
  readonly text: string;
  /** Labels with the same word in the same column are of one kind. */
  readonly kind: string;
  /** Whether the word says "total", unlike "all" or "average", which are often levels. */
  readonly isStrong: boolean;
}

export function totalLabelOf(row: Row): Label | undefined {
  for (let c = 0; c < LABEL_COLUMNS; c++) {
    const text = row[c];
    if (typeof text !== "string" || text.length > 100) continue;
    if (startsLikeValue(text) && startsLikeValue(text.at(-1))) continue;
    const [match, start, weak, end] = LABEL.exec(text) ?? [];
    if (match === undefined) continue;
    const isAlone = match.trim() === text.trim();
    const kind = `${c} ${isAlone} ${(start ?? weak ?? end).toLowerCase()}`;
    return { text, kind, isStrong: weak === undefined };
  }
  return undefined;
}

const [G, L, S, T] = [..."glst"].map((letter) => letter.charCodeAt(0));

/** A test that is quick enough for every row of a table whose first rows have no totals. */
export function hintsAtTotal(cell: unknown): boolean {
  if (typeof cell !== "string") return false;
  const first = cell.charCodeAt(0) | 32;
  const last = cell.charCodeAt(cell.length - 1) | 32;
  const mayBe = first === T || first === S || first === G || first > 0x400 || last === L;
  return mayBe && /tota|sum|gesamt|итог|[计計]/i.test(cell);
}
