import { createWarning, type Concern, type WarningCode } from "@slowvary/problem";
import { looseName } from "../names.js";
import type { TableHead } from "../table.js";

/** What was settled about one column's cells. A model saves it, to read new rows alike. */
export interface ColumnStyle {
  readonly name: string;
  /** What follows its numbers, such as kW. */
  unit?: string;
  /** The first and last of its years that were written with two digits. */
  years?: readonly number[];
  /** What NA is, if its other labels are codes. */
  na?: "label" | "missing";
  /** What became of the last zero of labels like 4.10. */
  zeros?: "kept" | "dropped";
}

/** One column's style, as all its readers in all the files share it. */
export class StyledColumn {
  /** The first spelling of each label, by the key that it is matched by. */
  readonly spellings = new Map<string, string>();
  /** Its first cells, which may come from several files. */
  firstCells: readonly unknown[] = [];
  /** Whether the user gave a list or map of its labels, in which NA may be. */
  isListed = false;
  /** Whether it is a feature, which the user can have read as categories. */
  isFeature = false;
  private readonly announced = new Set<string>();

  constructor(
    readonly style: ColumnStyle,
    /** Whether the style is a model's, which new rows cannot change. */
    readonly isFitted: boolean,
  ) {}

  /** Warns of a guess, once for each topic. */
  announce(
    table: Pick<TableHead, "warnings">,
    topic: string,
    text: string,
    concern: Omit<Concern<WarningCode>, "code">,
  ): void {
    if (this.announced.has(topic)) return;
    this.announced.add(topic);
    const column = this.style.name;
    table.warnings.push(createWarning(text, { code: "guessed", column, ...concern }));
  }
}

/** The styles of a table's columns. Readers that are given none read by the first edition's rules. */
export class Styles {
  private readonly columns = new Map<string, StyledColumn>();

  /** With a model's styles for predicting, and without for fitting. */
  constructor(private readonly fitted?: readonly ColumnStyle[]) {}

  of(name: string): StyledColumn {
    let column = this.columns.get(name);
    if (!column) {
      const saved = this.fitted?.find((style) => style.name === name);
      column = new StyledColumn({ ...saved, name }, this.fitted !== undefined);
      this.columns.set(name, column);
    }
    return column;
  }

  /** The column at an index of a table, which may spell its name in another letter case. */
  at({ columns }: Pick<TableHead, "columns">, index: number): StyledColumn {
    const name = columns[index];
    if (this.columns.has(name)) return this.of(name);
    const known = [...this.columns.keys(), ...(this.fitted ?? []).map((style) => style.name)];
    const isAlike = (other: string): boolean =>
      looseName(other) === looseName(name) && !columns.includes(other);
    return this.of(known.includes(name) ? name : (known.find(isAlike) ?? name));
  }

  /** Those of which anything was settled. */
  list(): ColumnStyle[] {
    const styles = [...this.columns.values()].map(({ style }) => ({ ...style }));
    return styles.filter((style) => Object.keys(style).length > 1);
  }
}
