import { createWarning, type Concern, type WarningCode } from "@slowvary/problem";
import { RULES, type Ruled } from "../rules.js";
import { nameOf, type TableHead } from "../table.js";
import { Missing } from "../values/missing.js";

/** Pass on all the options that a file was opened with: the rules and more decide which rows are read. */
export interface FrameOptions extends Ruled {
  /** Names that the header should have, which help to find it. */
  readonly wanted?: readonly string[];
  readonly missing?: readonly string[];
  readonly columnNames?: readonly string[];
  readonly allRows?: boolean;
}

export interface GridSource extends Pick<TableHead, "name" | "separator" | "warnings"> {
  /** Whether the first cells are in quotes though numbers are not, as R writes row names. */
  readonly quotedStarts?: "numbers" | "text";
}

/** What the steps that find a table in a grid share. */
export class Framing {
  readonly wanted: readonly string[];
  readonly missing: Missing;
  /** Whether rows are read by the first edition of the rules. */
  readonly isFirstEdition: boolean;

  constructor(
    readonly source: GridSource,
    readonly options: FrameOptions,
  ) {
    this.wanted = options.wanted ?? [];
    this.isFirstEdition = options.rules === RULES.first;
    this.missing = new Missing(this.isFirstEdition ? [] : options.missing);
  }

  warn(text: string, concern: Concern<WarningCode>): void {
    const { source } = this;
    source.warnings.push(
      createWarning(`${nameOf(source)}: ${text}`, { ...concern, file: source.name }),
    );
  }

  /** Announces a guess that a row below the header is not data. */
  warnSkipped(text: string, row: number): void {
    const advice = "--all-rows reads such rows as data.";
    this.warn(text, { code: "skipped-rows", option: "allRows", row, advice });
  }
}
