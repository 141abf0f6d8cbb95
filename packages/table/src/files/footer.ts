import { quote } from "@slowvary/problem";
import type { Batch, Row } from "../table.js";
import { textOf } from "../values/labels.js";
import { looksNumeric } from "../values/numbers.js";
import type { Framing } from "./framing.js";
import { countFilled, isBlank, isValue, startsLikeValue, valueColumns } from "./header.js";
import { Ranges } from "./ledger.js";

const TOTAL = /^\s*((grand )?totals?|sum|summe|gesamt)\s*:?\s*$/i;
const MARKED =
  /^\s*([*†‡©]|# |\(?\d\) |((foot)?notes?|(data )?sources?|quellen?|fuente|fonte|legend|copyright|(last )?updated?|generated|downloaded|exported)( \d| on| at)?\s*(:|$))/i;
const SENTENCE = /\S\s+\S+\s+\S/;
/** The most notes and totals that can follow a table, in each edition of the rules. */
const LONGEST_FOOTER = { first: 20, current: 200 };

/** Holds back rows that are a footer if nothing but their like follows them. */
export class Footer {
  private readonly held: [Row, number][] = [];
  private readonly values: readonly number[];
  private readonly longest: number;
  private totalsAreData = false;
  private holdsNote = false;

  constructor(
    private readonly width: number,
    private readonly top: readonly Row[],
    private readonly framing: Framing,
  ) {
    this.values = valueColumns(top, framing.missing);
    this.longest = LONGEST_FOOTER[framing.isFirstEdition ? "first" : "current"];
  }

  /** The batch without the rows that are now held, and with those that proved to be data. */
  pass(batch: Batch): Batch {
    const { held } = this;
    if (held.length === 0 && !batch.rows.some((row) => this.mayBelong(row))) return batch;
    const passed: [Row, number][] = [];
    batch.rows.forEach((row, r) => {
      if (held.length < this.longest && this.mayBelong(row)) {
        this.holdsNote ||= !isTotal(row);
        return void held.push([row, batch.lines[r]]);
      }
      this.totalsAreData ||= held.some(([cells]) => cells.some((cell) => TOTAL.test(textOf(cell))));
      this.holdsNote = false;
      passed.push(...held.splice(0), [row, batch.lines[r]]);
    });
    return batchOf(passed);
  }

  /** Announces the footer, and returns the last rows if they are data after all. */
  finish(): Batch {
    const data = this.held.splice(0, this.countLastGroup());
    const skipped = this.held.map(([row, line]) => ({ line, first: quote(firstOf(row)) }));
    if (skipped.length > 0) {
      const [{ line, first }] = skipped;
      this.framing.warnSkipped(
        skipped.length === 1
          ? `skipped row ${line} (${first}), a total or note below the table.`
          : `skipped rows ${line} (${first}) to ${skipped.at(-1)!.line}, totals or notes below the table.`,
        line,
      );
    }
    return batchOf(data);
  }

  /** Several last rows of ordinary size are a group that is called Total. */
  private countLastGroup(): number {
    const rows = this.held.map(([row]) => row);
    const end = rows.findIndex((row) => !isTotal(row) || firstOf(row) !== firstOf(rows[0]));
    const group = end < 0 ? rows : rows.slice(0, end);
    if (group.length < 2 || this.framing.isFirstEdition) return 0;
    const ranges = new Ranges(this.top.filter((row) => !isTotal(row)));
    return group.every((row) => ranges.isExceeded(row, 1.5)) ? 0 : group.length;
  }

  private mayBelong(row: Row): boolean {
    const first = startsLikeValue(row[0]) ? row[0] : firstOf(row);
    if (typeof first !== "string") return false;
    // Most rows start with a digit, and few notes do.
    if (!(first[0] >= "0" && first[0] <= "9")) {
      if (TOTAL.test(first)) return !this.totalsAreData;
      if (this.isLoneNote(row, first)) return true;
    }
    return !this.framing.isFirstEdition && this.isNote(row, first);
  }

  private isLoneNote(row: Row, first: string): boolean {
    const { width } = this;
    const alone = row.length < width || (width > 2 && isBlank(row[1]) && /\s\S+\s|:/.test(first));
    return alone && first === row[0] && countFilled(row) === 1 && !looksNumeric(first);
  }

  /** A note has words where values belong, or says what it is. A row with gaps or one stray word is data. */
  private isNote(row: Row, first: string): boolean {
    const { values, width } = this;
    const isWhole = row.length === width;
    if (isWhole && startsLikeValue(row[values[0]]) && startsLikeValue(row[values.at(-1)!])) {
      return false;
    }
    if (values.length === 0 || isValue(first)) return false;
    const cells = values.map((c) => row[c]).filter((cell) => !this.framing.missing.inNumbers(cell));
    const words = cells.filter((cell) => !isValue(cell)).length;
    const hasGaps = countFilled(row) < width;
    const isOdd = !isWhole || words > 0;
    if (MARKED.test(first)) {
      // It may give a year or a date.
      return cells.length - words <= 1 && (isOdd || (hasGaps && first.includes(":")));
    }
    if (words < cells.length) return this.holdsNote && isOdd && hasGaps && countFilled(row) <= 2;
    const hasSentence = row.some((cell) => SENTENCE.test(textOf(cell)));
    return isOdd && (this.holdsNote || hasSentence || (words > 0 && hasGaps));
  }
}

function firstOf(row: Row): unknown {
  return row.find((cell) => !isBlank(cell));
}

function isTotal(row: Row): boolean {
  return TOTAL.test(textOf(firstOf(row)));
}

function batchOf(pairs: readonly [Row, number][]): Batch {
  return { rows: pairs.map(([row]) => row), lines: pairs.map(([, line]) => line) };
}
