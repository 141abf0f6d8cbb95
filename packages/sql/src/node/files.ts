import { InputError, printable } from "@slowvary/problem";
import type { GatherSettings, TableStatistics } from "@slowvary/statistics";
import { OpenFiles, openTable, type TableHead } from "@slowvary/table";
import type { Engine } from "../engine.js";
import { readQuery } from "../read-query.js";
import { Source, type Watch } from "../source.js";
import { hexOf } from "../text.js";

const literal = (text: string): string => `decode(from_hex('${hexOf(text).slice(1)}'))`;
/** DuckDB takes every path as a pattern, in which a bracket makes a sign stand for itself. */
const onlyFile = (path: string): string => literal(path.replace(/[*?[]/g, "[$&]"));

/** CSV or Parquet files, through DuckDB. */
export async function readFiles(
  engine: Engine,
  paths: readonly string[],
  settings: GatherSettings,
  watch: Watch,
): Promise<TableStatistics> {
  const list = `[${paths.map(onlyFile).join(", ")}], hive_partitioning = false, union_by_name = ${paths.length > 1}`;
  if ((await Promise.all(paths.map((path) => isParquet(path, settings)))).every(Boolean))
    return readQuery(
      await Source.open(engine, `SELECT * FROM read_parquet(${list})`, watch),
      settings,
    );

  const head = await plainHeadOf(paths[0], settings);
  async function read(judged: string): Promise<TableStatistics> {
    // Any other spelling stays text, for our own rules to read: DuckDB would guess whether the day is first.
    const types = [
      "BIGINT",
      ...(settings.decimal === "comma" ? [] : ["DOUBLE"]),
      "DATE",
      "TIMESTAMP",
      "VARCHAR",
    ];
    const query =
      `SELECT * FROM read_csv(${list}, header = true, skip = 0, delim = ${literal(head.separator!)}, ` +
      `auto_type_candidates = ['${types.join("', '")}'], sample_size = ${judged}, ` +
      `dateformat = '%Y-%m-%d', timestampformat = '%Y-%m-%d %H:%M:%S')`;
    const source = await Source.open(engine, query, watch, head);
    const { length } = source.columns;
    if (length < head.columns.length || (paths.length === 1 && length > head.columns.length))
      throw notPlain(paths[0]);
    return readQuery(source, settings);
  }
  try {
    return await read("4096");
  } catch (error) {
    // A late cell, such as NA, is not of the type that the first rows had.
    if (error instanceof InputError && error.message.startsWith("DuckDB: Conversion Error"))
      return read("-1");
    throw error;
  }
}

async function isParquet(path: string, { openPath }: GatherSettings): Promise<boolean> {
  const magic = await openPath(path).readRange?.(0, 4);
  return magic !== undefined && new TextDecoder().decode(magic) === "PAR1";
}

/** DuckDB knows no titles, units or totals, so a file that begins with any is not left to it. */
async function plainHeadOf(path: string, settings: GatherSettings): Promise<TableHead> {
  const files = new OpenFiles();
  try {
    const head = await openTable(files.track(settings.openPath(path)), settings);
    const isFramed = head.warnings.some(
      ({ code }) => code === "skipped-rows" || code === "guessed",
    );
    if (isFramed || head.separator?.length !== 1 || head.separator === " " || /\.zip$/i.test(path))
      throw notPlain(path);
    return head;
  } finally {
    files.close();
  }
}

function notPlain(path: string): InputError {
  return new InputError(
    `Through DuckDB, files must be all Parquet or all plain CSV in UTF-8, with a header and then only rows, which ${printable(path)} is not.`,
    {
      code: "unreadable-file",
      option: "engine",
      file: path,
      advice: "Leave out --engine, or read it in --sql.",
    },
  );
}
