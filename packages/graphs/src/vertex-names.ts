import { createWarning, InputError, quote } from "@slowvary/problem";
import type { Warning } from "@slowvary/problem";
import { keyOf, labelOf, textOf } from "@slowvary/table";

/** The file that labels come from, and where its warnings go. */
export interface LabelSource {
  readonly source: string;
  readonly file?: string;
  readonly warnings: Warning[];
}

/** The table's vertices, against which the labels in another file are read. */
export class VertexNames {
  private readonly keys: ReadonlySet<string>;

  constructor(
    /** The `by` column. */
    readonly column: string,
    /** In the order of their first rows. */
    readonly labels: readonly string[],
  ) {
    this.keys = new Set(labels.map(keyOf));
  }

  /** Whether a cell names one of them. */
  has(cell: unknown): boolean {
    return this.keys.has(keyOf(this.labelOf(cell)));
  }

  labelOf(cell: unknown): string {
    return this.asWritten(textOf(cell).trim()) ?? labelOf(cell);
  }

  /** Where the table has kept a spelling such as "4.10", so does the file, with either decimal mark. */
  private asWritten(text: string): string | undefined {
    if (this.keys.has(text)) return text;
    const pointed = text.endsWith("0") ? text.replace(",", ".") : text;
    return this.keys.has(pointed) ? pointed : undefined;
  }

  /**
   * Reads the labels of one file, and speaks up where two of its spellings would be one vertex.
   * `parsed` is the cell's label, if its column has a way of writing numbers.
   */
  reader(from: LabelSource, option = "graph"): (cell: unknown, parsed?: string) => string {
    const { source, file, warnings } = from;
    const spellings = new Map<string, string>();
    let isAnnounced = false;
    return (cell, parsed) => {
      const text = textOf(cell).trim();
      const label = this.asWritten(text) ?? parsed ?? labelOf(cell);
      const first = spellings.get(keyOf(label));
      if (first === undefined) spellings.set(keyOf(label), text);
      if (first === undefined || first === text) return label;
      const both = `${source} has both ${quote(first)} and ${quote(text)}`;
      if (/\.\d*[1-9]$/.test(label) && first.replace(/0+$/, "") === text.replace(/0+$/, "")) {
        throw new InputError(
          `${both}, which are the same number. Spell one vertex in one way, or put a letter in the labels of two.`,
          { code: "bad-graph", option, file },
        );
      }
      if (!isAnnounced && /^0\d+$/.test(first.length > text.length ? first : text)) {
        isAnnounced = true;
        const message = `${both}, which were read as one vertex. If they are two, put a letter in the labels.`;
        warnings.push(createWarning(message, { code: "guessed", option, file }));
      }
      return label;
    };
  }
}
