import { InputError } from "@slowvary/problem";
import { DAY, latest } from "@slowvary/statistics";
import type { Bucket, SplitSettings, Splitter, TimeAxis } from "@slowvary/statistics";
import { keyOf, type Row } from "@slowvary/table";
import type { Cells } from "./read/cells.js";
import { secondsOf } from "./read/dates.js";
import { numberOf } from "./read/numbers.js";
import type { Sample } from "./sample.js";
import { double, modulo, NO_NUMBER, wholeAsText } from "./text.js";

/** The engine's side of a split. */
export interface FoldKey {
  /** As SQL: a row's fold, or null if it always trains. */
  readonly key: string;
  /** What the key needs in the FROM clause. */
  readonly join?: string;
  /** The bucket of the rows with this key, at a vertex. */
  bucketOf(key: number | null, vertex: string): Bucket;
}

/** With more groups than this in the sample, it has missed many, and a hash deals them evenly. */
const MOST_DEALT = 2_000;

/**
 * Splits the sample's rows, and tells the engine how to split all the rows alike. A fold follows
 * from the row's cells, so the order of the scan cannot change it.
 */
export class Folds {
  readonly splitter: Splitter;
  private readonly buckets: readonly Bucket[];
  private readonly training: Bucket = {};
  /** The fold of each of the sample's blocks by its index, or of its groups by their hashes. */
  private readonly dealt = new Map<string, number>();
  /** For the latest rows: each sampled row's time, and its bucket. */
  private readonly timed: { time: number; bucket: Bucket }[] = [];
  private readonly hashesGroups: boolean;

  /** `own` is how a file with the sample's rows would be split. */
  constructor(
    private readonly own: Splitter,
    private readonly sample: Sample,
    { folds, split, saving }: SplitSettings,
    engine: string,
  ) {
    const { unit } = own;
    if ("axis" in unit && !unit.axis) throw unordered(split);
    this.buckets = Array.from({ length: folds }, (_, fold) => ({ fold }));
    this.hashesGroups =
      unit.kind === "group" && new Set(sample.rows.map(sample.groupOf)).size > MOST_DEALT;
    // Shards are tuned together only if these words agree, and each engine has a hash of its own.
    const finish = (): string =>
      own.finish() + (saving && this.hashesGroups ? `, dealt by ${engine}` : "");
    this.splitter =
      sample.isWhole && !this.hashesGroups ? own : { ...own, open: this.open, finish };
  }

  /** Once the sample is gathered. `held` gives the bucket of each of its vertices. */
  keyIn(cells: Cells, held: () => ReadonlyMap<string, Bucket | undefined>): FoldKey {
    const periods = this.own.unit.kind === "period" ? held() : undefined;
    return {
      ...this.expression(cells),
      bucketOf: (key, vertex) => {
        const bucket = periods?.get(keyOf(vertex));
        const fold = key ?? (bucket && latest(bucket).fold);
        return fold === undefined ? this.training : this.buckets[fold];
      },
    };
  }

  private readonly open: Splitter["open"] = (table) => {
    const { own, buckets, sample, dealt } = this;
    const { unit } = own;
    const byHash = (hash: number): Bucket => buckets[hash % buckets.length];
    const timeOf = "axis" in unit ? unit.axis!.reader(table, "lenient") : () => NaN;
    const place = (row: Row, bucket: Bucket): Bucket => {
      if (unit.kind === "period") return bucket;
      if (this.hashesGroups) return byHash(sample.groupOf(row));
      const time = timeOf(row);
      if (unit.kind === "latest") {
        if (Number.isNaN(time)) return this.training;
        this.timed.push({ time, bucket });
        return bucket;
      }
      if (unit.kind !== "group" && Number.isNaN(time)) return byHash(sample.hashOf(row));
      const name = `${unit.kind === "block" ? Math.floor(time / unit.length) : sample.groupOf(row)}`;
      if (!dealt.has(name)) dealt.set(name, bucket.fold!);
      return buckets[dealt.get(name)!];
    };
    const read = own.open(table);
    return (batch, weights) =>
      read(batch, weights).map((bucket, r) => place(batch.rows[r], bucket));
  };

  private expression(cells: Cells): Pick<FoldKey, "key" | "join"> {
    const { own, sample, buckets, dealt } = this;
    const { unit } = own;
    const byRow = (): string => `(${cells.add(sample.rowHash)} % ${double(buckets.length)})`;
    if (unit.kind === "row") return { key: byRow() };
    if (unit.kind === "period") return { key: NO_NUMBER };
    if (unit.kind === "latest") {
      const from = this.timed.reduce(
        (least, { time, bucket }) => (latest(bucket).fold === 0 ? Math.min(least, time) : least),
        Number.MAX_VALUE,
      );
      return {
        key: `CASE WHEN ${timeIn(cells, unit.axis!, true)} >= ${double(from)} THEN 0e0 END`,
      };
    }
    const number =
      unit.kind === "block"
        ? `floor(${timeIn(cells, unit.axis!, false)} / ${double(unit.length)})`
        : cells.add(sample.groupHash);
    return {
      key: `coalesce(dealt.v, abs(${number} % ${double(buckets.length)}), ${unit.kind === "block" ? byRow() : "0e0"})`,
      join: ` LEFT JOIN ${cells.source.dialect.lookup(dealt)} AS dealt ON dealt.k = ${wholeAsText(number)}`,
    };
  }
}

/** As SQL, what the axis reads from a row of a file. */
function timeIn(cells: Cells, { columns, isDate }: TimeAxis, strict: boolean): string {
  if (columns.length === 1)
    return isDate ? secondsOf(cells, columns[0], strict) : numberOf(cells, columns[0]);
  // Days since 1970, counting years from March, so that a leap day ends its year.
  const [year, month, day] = columns.map((name) => numberOf(cells, name));
  const y = `(${year} + floor((${month} - 3) / 12e0))`;
  const leaps = `floor(${y} / 4e0) - floor(${y} / 1e2) + floor(${y} / 4e2)`;
  const sinceMarch = `floor((153 * ${modulo(`${month} + 9`, 12)} + 2) / 5e0) + ${day}`;
  return `(${double(DAY)} * (365 * ${y} + ${leaps} + ${sinceMarch} - 719469))`;
}

function unordered(split: SplitSettings["split"]): InputError {
  return new InputError(
    `A query's rows have no order, so --split ${split} needs a column of dates.`,
    {
      code: "missing-option",
      option: "time",
      advice: "Name one of dates or numbers with --time.",
    },
  );
}
