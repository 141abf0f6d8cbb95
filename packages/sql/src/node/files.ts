import { InputError } from "@slowvary/problem";
import type { GatherSettings, TableStatistics } from "@slowvary/statistics";
import { OpenFiles, openTable, type TableHead } from "@slowvary/table";
import { withoutCountersOfFiles } from "../counters.js";
import type { Engine } from "../engine.js";
import { readQuery } from "../read-query.js";
import { Source, type Watch } from "../source.js";
import { duckDbText } from "../text.js";
import { firstCellsOf, notPlain, openCsv, untilTyped } from "./csv.js";

/** DuckDB takes every path as a pattern, in which a bracket makes a sign stand for itself. */
const onlyFile = (path: string): string => duckDbText(path.replace(/[*?[]/g, "[$&]"));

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
  const firstCells = head.columns.map((_, c) => firstCellsOf(head, c, settings));
  const statistics = await untilTyped(async (typing) => {
    const source = await openCsv(
      engine,
      { paths, list, head, firstCells },
      typing,
      settings,
      watch,
    );
    return readQuery(source, settings);
  }).catch(withWayOut);
  return withoutCountersOfFiles(statistics, head, paths.length);
}

/** Our own reader takes much that DuckDB's does not, such as mixed line ends. */
function withWayOut(error: unknown): never {
  if (!(error instanceof InputError && error.message.startsWith("DuckDB: Invalid Input Error")))
    throw error;
  throw new InputError(error.message.replace(/\.?$/, "."), {
    code: "unreadable-file",
    option: "engine",
    advice: "Leave out --engine for a reader that is less strict.",
  });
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
