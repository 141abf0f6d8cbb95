import { quote } from "@slowvary/problem";
import { CellError, type TableHead } from "../table.js";
import {
  hasUnits,
  isFlagged,
  isMagnitude,
  splitMarked,
  SURE_FLAG,
  surveyMarks,
  unitKey,
} from "./marks.js";
import type { Missing } from "./missing.js";
import { looksNumeric } from "./numbers.js";
import type { StyledColumn } from "./styles.js";

/** Takes the column's one unit, or a flag, off the numbers of one column of one table. */
export class MarkReader {
  /** Those of the first rows. */
  private units: readonly string[] | undefined;
  /** The last word that was found to be the column's unit. */
  private accepted: string | undefined;

  constructor(
    private readonly table: TableHead,
    private readonly column: number,
    private readonly missing: Missing,
    private readonly styled: StyledColumn,
  ) {}

  /** The cell's number alone, or undefined if what is beside it cannot be left off. */
  strip(cell: string): string | undefined {
    const marked = splitMarked(cell);
    if (!marked) return undefined;
    const { table, styled } = this;
    const { number, word } = marked;
    if (word === this.accepted) return number;
    const { name, unit = this.adoptUnit() } = styled.style;
    const read = `as numbers: ${quote(cell)} as ${number}.`;
    if (unit !== undefined && unitKey(word) === unitKey(unit)) {
      this.accepted = word;
      if (!styled.isFitted || this.units) {
        const text = `${quote(name)} has the unit ${quote(unit)}, and was read ${read}`;
        styled.announce(table, "unit", text, this.undoing(name));
      }
      return number;
    }
    const isMeasured = unit !== undefined || this.sampledUnits().length > 0;
    if (!isFlagged(marked, cell) || (isMeasured && !SURE_FLAG.test(word))) return undefined;
    styled.announce(table, "flag", `Flagged values in ${quote(name)} were read ${read}`, {
      option: "missing",
      cell,
      advice: `--missing ${quote(cell)} leaves such a value out.`,
    });
    return number;
  }

  /** If the cell is a number in another unit than the column's, the error that says so. */
  unitError(cell: unknown): CellError | undefined {
    const word = splitMarked(cell)?.word;
    if (!word) return undefined;
    const { unit } = this.styled.style;
    const other = unit ?? this.sampledUnits().find((own) => unitKey(own) !== unitKey(word));
    if (other === undefined) return undefined;
    const whose = this.styled.isFitted && unit ? "the model's numbers" : "other numbers";
    return new CellError(
      `${quote(cell)} is in ${quote(word)}, but ${whose} in this column ` +
        `${other ? `are in ${quote(other)}` : "have no unit"}. Convert them to one unit.`,
      { code: "not-a-number", cell: String(cell) },
    );
  }

  private undoing(name: string): { option?: string; advice?: string } {
    if (!this.styled.isFeature) return {};
    return { option: "categorical", advice: `--categorical ${quote(name)} reads it as text.` };
  }

  private adoptUnit(): string | undefined {
    const units = this.sampledUnits();
    // A model that learned from bare numbers would take 1.2k for a thousandth of what it is.
    if (units.length !== 1 || (this.styled.isFitted && isMagnitude(units[0]))) return undefined;
    return (this.styled.style.unit = structuredClone(units[0]));
  }

  private sampledUnits(): readonly string[] {
    if (this.units) return this.units;
    const cells = this.table.sample.map((row) => row[this.column]);
    const present = cells.filter((cell) => !this.missing.inNumbers(cell));
    const words = present.filter((cell) => !looksNumeric(cell));
    const marks = surveyMarks(words, present.filter(looksNumeric));
    return (this.units = hasUnits(marks, present.length) ? marks.units : []);
  }
}
