import { counted, quote } from "@slowvary/problem";
import { sampleSize, type Batch, type Row } from "../table.js";
import { keepRows, peekRows } from "./batches.js";
import type { Framing } from "./framing.js";
import { Ledger, Ranges } from "./ledger.js";
import { hintsAtTotal, totalLabelOf, type Label } from "./total-labels.js";

/** Where the totals of one kind stand beside their groups, if they are totals. */
type Place = "below" | "above" | "data";

/** For each kind of label, how many more of its rows are the totals of those before them than are not. */
function votesOf(
  rows: readonly Row[],
  labels: readonly (Label | undefined)[],
  ranges: Ranges,
): Map<string, number> {
  const ledger = new Ledger(ranges);
  const votes = new Map<string, number>();
  rows.forEach((row, r) => {
    const kind = labels[r]?.kind;
    const lead = kind === undefined ? -Infinity : (votes.get(kind) ?? 0);
    if (kind === undefined || lead < -10) return ledger.add(row);
    if (ledger.closes(row)) return void votes.set(kind, lead + 1);
    votes.set(kind, lead - 1);
    ledger.add(row);
    ledger.mark();
  });
  return votes;
}

/** Tells totals from data. A label alone proves nothing: a firm or a region may be called Total. */
class Subtotals {
  private readonly places = new Map<string, Place>();
  private known: Ranges | undefined;
  /** Kept only once there are totals, since it reads every number a second time. */
  private ledger: Ledger | undefined;
  private readonly skipped = new Tally();
  private readonly doubted = new Tally();

  constructor(private readonly sample: readonly Row[]) {
    const labels = sample.map(totalLabelOf);
    if (!labels.some(Boolean)) return;
    const below = votesOf(sample, labels, this.ranges);
    const above = votesOf(sample.toReversed(), labels.toReversed(), this.ranges);
    for (const [kind, votes] of below) {
      const best = Math.max(votes, above.get(kind)!);
      const isAbove = best > Math.max(0, votes);
      this.places.set(kind, isAbove ? "above" : votes >= 0 ? "below" : "data");
    }
    const isWatched = (label?: Label): boolean =>
      label !== undefined && (label.isStrong || this.places.get(label.kind) !== "data");
    if (labels.some(isWatched)) this.ledger = new Ledger(this.ranges);
  }

  private get ranges(): Ranges {
    return (this.known ??= new Ranges(this.sample.filter((row) => !totalLabelOf(row))));
  }

  keeps(row: Row, line: number): boolean {
    if (!this.ledger && !hintsAtTotal(row[0]) && !hintsAtTotal(row[1])) return true;
    const label = totalLabelOf(row);
    if (label && this.isTotal(row, label)) {
      this.skipped.add(label, line);
      return false;
    }
    if (label?.isStrong && this.ranges.isExceeded(row, 1.5)) this.doubted.add(label, line);
    this.ledger?.add(row);
    if (label && this.places.get(label.kind) !== "data") this.ledger?.mark();
    return true;
  }

  private isTotal(row: Row, { kind, isStrong }: Label): boolean {
    const place = this.places.get(kind);
    if (place === "above" || place === "data") return place === "above";
    if (this.ledger?.closes(row)) return true;
    // The sums were not kept for a group longer than the sample, but its total dwarfs any row.
    // Among totals that do add up, a large row with their label is one more.
    if (!isStrong || !this.ranges.isExceeded(row, place ? 1.5 : 20)) return false;
    (this.ledger ??= new Ledger(this.ranges)).mark();
    return true;
  }

  announce(framing: Framing): void {
    const { skipped, doubted } = this;
    if (skipped.count > 0) {
      const what = skipped.count === 1 ? "a total" : "totals";
      framing.warnSkipped(`skipped ${skipped.text()}, ${what} of other rows.`, skipped.line);
    }
    if (doubted.count > 0) {
      framing.warn(
        `read ${doubted.text()} as data, since the rows nearby have another sum. Remove any that is a total.`,
        { code: "guessed", row: doubted.line },
      );
    }
  }
}

/** Some rows, for a warning that names the first. */
class Tally {
  count = 0;
  line = 0;
  private label = "";

  add({ text }: Label, line: number): void {
    if (this.count++ === 0) [this.label, this.line] = [text, line];
  }

  text(): string {
    const more = this.count > 1 ? ` and ${counted(this.count - 1, "row")} like it` : "";
    return `row ${this.line} (${quote(this.label)})${more}`;
  }
}

/** Skips the rows that are labelled as totals and are the sums of their groups. */
export async function* withoutSubtotals(
  batches: AsyncIterable<Batch>,
  width: number,
  framing: Framing,
): AsyncGenerator<Batch> {
  const { top, all } = await peekRows(batches, sampleSize(width));
  const subtotals = new Subtotals(top.rows);
  for await (const batch of all) yield keepRows(batch, (row, line) => subtotals.keeps(row, line));
  subtotals.announce(framing);
}
