/** The kinds of `InputError`. */
export type ErrorCode =
  /** An option's value is not allowed. */
  | "bad-option"
  /** There is no such option. */
  | "unknown-option"
  /** An option must be given, and is not. */
  | "missing-option"
  /** Options contradict each other, or the data. */
  | "conflicting-options"
  /** A name matches no column, feature, sheet or property, or matches several. */
  | "unknown-name"
  /** A file cannot be opened, is damaged, or has a format that is not read. */
  | "unreadable-file"
  /** A row has the wrong number of cells, or an unclosed quote. */
  | "bad-row"
  /** A cell of a column of numbers holds something else. */
  | "not-a-number"
  /** A cell of a column of dates holds something else, or lacks the part that is needed. */
  | "not-a-date"
  /** A cell can be read in two ways, or contradicts the spelling of its column. */
  | "unclear-spelling"
  /** A number is impossible for its role, as a negative weight is. */
  | "out-of-range"
  /** Edges, polygons or places are malformed, or do not match the vertices. */
  | "bad-graph"
  /** No row or no feature is left. */
  | "no-data"
  /** The input is beyond a stated limit. */
  | "too-large"
  /** A saved model or saved statistics are not valid, or need a newer release. */
  | "bad-saved"
  /** Saved statistics cannot be read together. */
  | "cannot-merge"
  /** The rows cannot be held out to tune on. */
  | "cannot-tune"
  /** A SQL engine cannot be reached, refuses the login or the query, or fails midway. */
  | "engine-failed"
  /** An optional package is needed. */
  | "not-installed"
  /** Anything else, such as an array of the wrong shape. */
  | "bad-input";

/** The kinds of `Warning`. */
export type WarningCode =
  /** A file or column could be read in several ways, and one was picked. */
  | "guessed"
  /** A title, units or a footer was not read as data. */
  | "skipped-rows"
  /** Rows lack a target, a vertex or a weight. */
  | "dropped-rows"
  /** Columns are not used. */
  | "left-out-columns"
  /** Missing numbers were replaced by a mean. */
  | "filled-in"
  /** Levels differ only in letter case or a full stop, or vertices in how a period is spelled. */
  | "similar-levels"
  /** Ties kept the bins from being equal. */
  | "uneven-bins"
  /** Vertices have no neighbours. */
  | "isolated-vertices"
  /** An option has no effect. */
  | "ignored-option"
  /** Every coefficient is zero. */
  | "empty-model"
  /** New rows have a level that the model lacks. */
  | "unknown-level"
  /** New rows have no vertex of the model, and so no prediction. */
  | "unknown-vertex"
  /** New rows were predicted from the vertices nearest to them. */
  | "new-place"
  /** New rows lie beyond the ends of a shape. */
  | "beyond-range"
  /** New rows were predicted at vertices that the model lacks, from their neighbours in time. */
  | "forecast"
  /** Intervals rest on an assumption, such as normal errors. */
  | "assumed"
  /** Columns give the target away. */
  | "leak"
  /** Whole numbers that look like codes are used as quantities. */
  | "codes-as-numbers"
  /** The vertices are the many values of a measurement. */
  | "many-vertices"
  /** A few rows make most of the error. */
  | "outliers"
  /** The features add almost nothing to the vertices' means. */
  | "weak-features"
  /** The vertices are successive periods, and the held-out rows do not test a forecast. */
  | "fills-in"
  /** A target with two values is fitted as a number. */
  | "two-values"
  /** Nothing holds some intercepts, which stop at a cap. */
  | "capped"
  /** Counts vary more than Poisson's do. */
  | "overdispersed"
  /** It came from a saved model or saved statistics, which keep only the words. */
  | "saved";

/** What an error or a warning is about. Programs read this, so that the wording can change. */
export interface Concern<Code extends ErrorCode | WarningCode = ErrorCode | WarningCode> {
  readonly code: Code;
  /** The option at fault, or the one that mends it, by its name in the library. */
  readonly option?: string;
  /** Where it is, as far as that is known. Rows count from 1, as a spreadsheet's do. */
  readonly file?: string;
  readonly row?: number;
  readonly column?: string;
  /** The text of the cell at fault. */
  readonly cell?: string;
  /** Ends the message, with a remedy in the command's flags. A program may put its own there. */
  readonly advice?: string;
}

/** Something that the user should hear, though the work went on. */
export interface Warning extends Concern<WarningCode> {
  readonly message: string;
}

export function withAdvice(text: string, advice: string | undefined): string {
  return advice ? `${text} ${advice}` : text;
}

/** The message is `text`, and then any advice. */
export function createWarning(text: string, concern: Concern<WarningCode>): Warning {
  return { ...concern, message: withAdvice(text, concern.advice) };
}

export function messagesOf(warnings: readonly Warning[]): string[] {
  return warnings.map(({ message }) => message);
}
