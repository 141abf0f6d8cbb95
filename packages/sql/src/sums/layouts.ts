import type { Dialect } from "../dialects.js";
import type { Value } from "../engine.js";
import { asDouble, NO_NUMBER, NO_TEXT } from "../text.js";

/** Rows that are ready to be summed: a table, and the names of its columns by what they are for. */
export interface Rows {
  readonly from: string;
  /** Rows with the same keys are one cell. */
  readonly keys: readonly string[];
  readonly weight: string | undefined;
  /** Never null. */
  readonly numbers: readonly string[];
  /** Texts, of which each value gets sums of its own. */
  readonly levels: readonly string[];
  /** Whether the rows that have two levels at once are counted too. */
  readonly pairs: boolean;
  /** More aggregates for each cell. */
  readonly extras: readonly string[];
}

/** Hears the sums of one cell. Index 0 stands for a number that is always 1, and j + 1 for the j-th. */
export interface CellSink {
  rows(count: number, extras: readonly Value[]): void;
  /** Σ w·zᵢ·zⱼ, for j ≤ i. */
  product(i: number, j: number, sum: number): void;
  /** Σ w·zⱼ for each j, over the rows with a level. */
  level(column: number, level: Value, sums: readonly Value[]): void;
  /** Σ w over the rows with both levels. */
  pair(first: number, a: Value, second: number, b: Value, weight: number): void;
}

/** A query whose rows begin with the cell's keys, and how to read the rest. */
export interface Layout {
  readonly sql: string;
  readonly width: number;
  /** How many of the table's rows it adds to its cell's. */
  countIn(row: readonly Value[]): number;
  /** Each level that it tells of, and how many rows have that. */
  levelsIn(row: readonly Value[]): (readonly [column: number, level: Value, count: number])[];
  read(row: readonly Value[], sink: CellSink): void;
}

function sumOf(...factors: (string | undefined)[]): string {
  const given = factors.filter((factor) => factor !== undefined);
  return given.length === 0 ? COUNT : `sum(${given.join(" * ")})`;
}

const COUNT = asDouble("count(*)");

export function aggregatesOf(numbers: number): number {
  return ((numbers + 1) * (numbers + 2)) / 2;
}

/** A row for each cell and each combination of levels, with an aggregate for each product. */
export function wideLayout({ from, keys, weight, numbers, levels, pairs, extras }: Rows): Layout {
  const z = [undefined, ...numbers];
  const products = z.flatMap((a, i) => z.slice(0, i + 1).map((b) => sumOf(weight, a, b)));
  const groups = [...keys, ...levels];
  const list = [...groups, COUNT, ...extras, ...products];
  const first = list.length - products.length;
  const countIn = (row: readonly Value[]): number => row[groups.length] as number;
  return {
    sql: `SELECT ${list.join(", ")} FROM ${from} GROUP BY ${groups.join(", ")}`,
    width: list.length,
    countIn,
    levelsIn: (row) => levels.map((_, c) => [c, row[keys.length + c], countIn(row)]),
    read(row, sink) {
      sink.rows(countIn(row), row.slice(groups.length + 1, first));
      const sums: Value[] = [];
      for (let i = 0, at = first; i < z.length; i++) {
        sums.push(row[at]);
        for (let j = 0; j <= i; j++) sink.product(i, j, row[at++] as number);
      }
      const own = row.slice(keys.length, groups.length);
      own.forEach((level, c) => {
        sink.level(c, level, sums);
        for (let d = 0; pairs && d < c; d++) sink.pair(c, level, d, own[d], sums[0] as number);
      });
    },
  };
}

/**
 * Each row is spread over one entry for each row of the matrix, each text and each pair of texts.
 * So there is an aggregate only for each number, and no group for each combination of levels.
 */
export function longLayout(rows: Rows, dialect: Dialect): Layout {
  const { keys, weight, numbers, levels, extras } = rows;
  const z = [undefined, ...numbers];
  const entries: { factor?: string; first?: number; second?: number }[] = [
    ...z.map((factor) => ({ factor })),
    ...levels.map((_, first) => ({ first })),
    ...(rows.pairs ? levels : []).flatMap((_, first) =>
      levels.slice(0, first).map((_, second) => ({ first, second })),
    ),
  ];
  const levelAt = (c: number | undefined): string => (c === undefined ? NO_TEXT : levels[c]);
  const from = dialect.spread(rows.from, {
    entry: entries.map((_, e) => `${e}`),
    factor: entries.map(({ factor = "1e0" }) => factor),
    ...(levels.length > 0 && {
      one: entries.map(({ first }) => levelAt(first)),
      other: entries.map(({ second }) => levelAt(second)),
    }),
  });
  const named = levels.length > 0 ? ["one", "other"] : [];
  // What nobody reads is not sent.
  const sums = z.map((number, j) => {
    const sum = sumOf(weight, "factor", number);
    const isRead = `entry BETWEEN ${j} AND ${z.length + levels.length - 1}`;
    return j === 0 ? sum : `CASE WHEN ${isRead} THEN ${sum} ELSE ${NO_NUMBER} END`;
  });
  const list = [...keys, asDouble("entry"), ...named, COUNT, ...extras, ...sums];
  const [at, start] = [keys.length, list.length - sums.length];
  const countOf = (row: readonly Value[]): number => row[start - extras.length - 1] as number;
  return {
    sql: `SELECT ${list.join(", ")} FROM ${from} GROUP BY ${[...keys, "entry", ...named].join(", ")}`,
    width: list.length,
    countIn: (row) => (row[at] === 0 ? countOf(row) : 0),
    levelsIn(row) {
      const { first, second } = entries[row[at] as number];
      return first !== undefined && second === undefined
        ? [[first, row[at + 1], countOf(row)]]
        : [];
    },
    read(row, sink) {
      const e = row[at] as number;
      const { first, second } = entries[e];
      if (e === 0) sink.rows(countOf(row), row.slice(start - extras.length, start));
      if (first === undefined) {
        for (let j = 0; j <= e; j++) sink.product(e, j, row[start + j] as number);
      } else if (second === undefined) sink.level(first, row[at + 1], row.slice(start));
      else sink.pair(first, row[at + 1], second, row[at + 2], row[start] as number);
    },
  };
}
