import { namesIn } from "@slowvary/graphs";
import { checkSize, InputError, LIMITS, type Warning } from "@slowvary/problem";
import { isFile, jsonTable, openFile, OpenFiles, sampleSize, tableOf } from "@slowvary/table";
import { Missing } from "@slowvary/table";
import type { GeoJson, OpenPath, Table } from "@slowvary/table";
import type { SplitSettings } from "./folds/options.js";
import { Gatherer } from "./gather/gatherer.js";
import type { TableSettings } from "./options.js";
import type { RowNeeds } from "./rows/keeper.js";
import { isStatistics, loadStatistics } from "./saved/load.js";
import { checkAgainstOptions, mergeStatistics } from "./saved/merge.js";
import type { TableStatistics } from "./statistics.js";
import { usedColumns } from "./used-columns.js";

export interface GatherSettings extends TableSettings {
  readonly openPath: OpenPath;
  /** Stops the reading of files, by throwing its reason. */
  readonly signal?: AbortSignal;
  /** Also sums the rows of each fold apart, for tuning. */
  readonly split?: SplitSettings;
  /** Also holds rows. */
  readonly needs?: RowNeeds;
}

/** The most files that are open at once, for a sample that spans them. */
const MOST_OPEN = 20;

/** Reads a table in memory, files, or saved statistics into raw moments. */
export async function readStatistics(
  data: unknown,
  options: GatherSettings,
): Promise<TableStatistics> {
  const isSource = (item: unknown): boolean =>
    typeof item === "string" || isFile(item) || isStatistics(item);
  const many = Array.isArray(data) && data.length > 0 && data.every(isSource);
  const files = new OpenFiles();
  const [head, ...rest] = (many ? data : [data])
    .map((source: unknown) => (typeof source === "string" ? options.openPath(source) : source))
    .map((source) => (isFile(source) ? files.track(source) : source));
  try {
    const first = await openSource(head, options);
    return await ("sums" in first
      ? mergeSaved(first, rest, options)
      : gatherTables(first, rest, options));
  } finally {
    files.close();
  }
}

async function openSource(
  source: unknown,
  options: GatherSettings,
): Promise<Table | TableStatistics> {
  if (!isFile(source)) {
    if (Array.isArray(source) && source.length === 0)
      throw new InputError("The table has no rows.", { code: "no-data" });
    return isStatistics(source) ? loadStatistics(source) : jsonTable(source);
  }
  const { target, by } = options;
  const wanted = [...new Set([...(target ? [target] : []), ...(by ? namesIn(by) : [])])];
  const content = await openFile(source, { ...options, wanted, used: usedColumns(options) });
  const saved = content.kind === "json" && isStatistics(content.json);
  return saved
    ? loadStatistics(content.json, content.name)
    : tableOf(content, { ...options, wanted });
}

function mixed(): InputError {
  return new InputError(
    "Saved statistics and tables cannot be read together. Save the tables' statistics first.",
    { code: "cannot-merge" },
  );
}

async function mergeSaved(
  first: TableStatistics,
  rest: readonly unknown[],
  options: GatherSettings,
): Promise<TableStatistics> {
  let merged = first;
  for (const source of rest) {
    const next = await openSource(source, options);
    if (!("sums" in next)) throw mixed();
    merged = mergeStatistics(merged, next);
  }
  checkAgainstOptions(merged, options);
  return merged;
}

/** Refuses far too many features at once, before each column is judged. Few columns are ever left out unasked. */
function checkWidth({ columns, sample }: Table, { features, drop }: GatherSettings): void {
  const most = 2 * LIMITS.features + drop.join().split(",").length;
  if (features !== undefined || columns.length <= most) return;
  const missing = new Missing();
  const filled = columns.filter((_, c) => sample.some((row) => !missing.inText(row[c])));
  if (filled.length > most || sample.length === 0) checkSize(1, columns.length);
}

async function gatherTables(
  first: Table,
  rest: unknown[],
  options: GatherSettings,
): Promise<TableStatistics> {
  const openNext = async (): Promise<Table> => {
    const next = await openSource(rest.shift(), options);
    if ("sums" in next) throw mixed();
    return next;
  };
  checkWidth(first, options);
  const open = [first];
  const sampled = (): number => open.reduce((sum, { sample }) => sum + sample.length, 0);
  while (
    rest.length > 0 &&
    open.length < MOST_OPEN &&
    sampled() < sampleSize(first.columns.length)
  ) {
    open.push(await openNext());
  }

  const gatherer = new Gatherer(open, options, options.split, options.needs);
  const warnings: Warning[] = [];
  const maps: GeoJson[] = [];
  while (open.length + rest.length > 0) {
    const table = open.shift() ?? (await openNext());
    const add = gatherer.open(table);
    for await (const batch of table.batches) {
      // A table in memory is always read to its end, so that a cancelled fit still has a model.
      if (table.name !== undefined) options.signal?.throwIfAborted();
      add(batch);
    }
    warnings.push(...table.warnings);
    if (table.map) maps.push(table.map);
  }
  return { ...gatherer.finish(warnings), maps };
}
