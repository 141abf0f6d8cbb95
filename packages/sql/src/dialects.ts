import { DAY } from "@slowvary/statistics";
import type { Engine, ResultColumn } from "./engine.js";
import { asDouble, asText, double, hexOf } from "./text.js";

/** A column of the user's query, as SQL that gives a DOUBLE or a VARCHAR. A moment is seconds since 1970 in UTC. */
export interface Typed {
  readonly holds: "number" | "boolean" | "moment" | "text";
  readonly value: string;
  /** The same as text, with all the digits of a long integer. */
  readonly text: string;
}

/** What the engines spell differently. */
export interface Dialect {
  /** With more aggregates than this in one query, it is quicker to spread each row over several. */
  readonly mostAggregates: number;
  typed(column: string, type: ResultColumn["type"]): Typed;
  withoutNaN(value: string): string;
  /** A whole number from 0 to 2⁵³ − 1, as a DOUBLE. */
  hash(cells: readonly Typed[], seed: string): string;
  /** The end of a query that keeps the rows with the least keys, in any order, and holds no others. */
  least(key: string, count: number): string;
  dateOf(days: string): string;
  matches(text: string, pattern: string): string;
  /** A table of k and v. */
  lookup(entries: ReadonlyMap<string, number>): string;
  /** A row for each place in the lists, which are of one length, beside each row of a table. */
  spread(from: string, lists: Readonly<Record<string, readonly string[]>>): string;
}

const number = (value: string, text: string): Typed => ({ holds: "number", value, text });
const moment = (value: string): Typed => ({ holds: "moment", value, text: asText(value) });
const text = (value: string): Typed => ({ holds: "text", value, text: value });

function plainly(column: string, type: string): Typed {
  if (type === "boolean")
    return { holds: "boolean", value: asDouble(column), text: asText(column) };
  const isNumber = /^(u?(tiny|small|big|huge)int|u?integer|float|real|double|decimal(\(.*\))?)$/;
  return isNumber.test(type) ? number(asDouble(column), asText(column)) : text(asText(column));
}

const keysOf = (entries: ReadonlyMap<string, number>): string =>
  `'${[...entries.keys()].map(hexOf).join()}'`;
const valuesOf = (entries: ReadonlyMap<string, number>): string =>
  `'${[...entries.values()].join()}'`;

const duckdb: Dialect = {
  mostAggregates: 3_000,
  typed(column, type) {
    const name = type.toLowerCase();
    // An infinite date has no epoch, and so counts as missing.
    return /^(date|timestamp[\w ]*)$/.test(name)
      ? moment(`epoch(${column})`)
      : plainly(column, name);
  },
  withoutNaN: (value) => `nullif(${value}, ${asDouble("'NaN'")})`,
  hash: (cells, seed) =>
    asDouble(`hash(hash(${[seed, ...cells.map(({ value }) => value)].join(", ")})) >> 11`),
  // For ORDER BY with a large LIMIT, it would sort the whole table in memory.
  least: (key, count) => `QUALIFY row_number() OVER (ORDER BY ${key}) <= ${count}`,
  dateOf: (days) => `(DATE '1970-01-01' + CAST(${days} AS INTEGER))`,
  matches: (value, pattern) => `regexp_matches(${value}, '${pattern}')`,
  lookup: (entries) =>
    `(SELECT decode(from_hex(substr(unnest(string_split(${keysOf(entries)}, ',')), 2))) AS k, ` +
    `TRY_CAST(unnest(string_split(${valuesOf(entries)}, ',')) AS DOUBLE) AS v)`,
  spread(from, lists) {
    const all = Object.entries(lists).map(
      ([name, list]) => `unnest([${list.join(", ")}]) AS ${name}`,
    );
    return `(SELECT *, ${all.join(", ")} FROM ${from}) AS spread`;
  },
};

/** A call in Trino takes at most 254 arguments. */
function trinoArray(items: readonly string[]): string {
  if (items.length <= 200) return `ARRAY[${items.join(", ")}]`;
  const half = items.length >> 1;
  return `concat(${trinoArray(items.slice(0, half))}, ${trinoArray(items.slice(half))})`;
}

const trino: Dialect = {
  mostAggregates: 100,
  typed(column, type) {
    const name = type.toLowerCase();
    if (name === "date")
      return moment(`(${double(DAY)} * date_diff('day', DATE '1970-01-01', ${column}))`);
    if (/^timestamp.* with time zone$/.test(name)) return moment(`to_unixtime(${column})`);
    // Left to itself, Trino would place it in the zone of the session.
    if (name.startsWith("timestamp")) return moment(`to_unixtime(with_timezone(${column}, 'UTC'))`);
    if (name === "varbinary") return text(`to_hex(${column})`);
    if (/^(array|map|row|json)\b/.test(name))
      return text(`json_format(TRY_CAST(${column} AS JSON))`);
    return plainly(column, name);
  },
  withoutNaN: (value) => `CASE WHEN NOT is_nan(${value}) THEN ${value} END`,
  hash(cells, seed) {
    const bytes = cells.map(({ holds, value }) =>
      holds === "text" ? `to_utf8(${value})` : `to_ieee754_64(${value})`,
    );
    const all = [`to_ieee754_64(${seed})`, ...bytes.map((own) => `coalesce(${own}, X'ff')`)];
    return asDouble(
      `bitwise_right_shift(from_big_endian_64(xxhash64(concat(${all.join(", ")}))), 11)`,
    );
  },
  least: (key, count) => `ORDER BY ${key} LIMIT ${count}`,
  dateOf: (days) => `date_add('day', CAST(${days} AS BIGINT), DATE '1970-01-01')`,
  matches: (value, pattern) => `regexp_like(${value}, '${pattern}')`,
  lookup: (entries) =>
    `(SELECT from_utf8(from_hex(substr(k, 2))) AS k, TRY_CAST(v AS DOUBLE) AS v ` +
    `FROM UNNEST(split(${keysOf(entries)}, ','), split(${valuesOf(entries)}, ',')) AS pairs(k, v))`,
  spread: (from, lists) =>
    `${from} CROSS JOIN UNNEST(${Object.values(lists).map(trinoArray).join(", ")}) ` +
    `AS spread(${Object.keys(lists).join(", ")})`,
};

export const DIALECTS: Readonly<Record<Engine["name"], Dialect>> = { DuckDB: duckdb, Trino: trino };
