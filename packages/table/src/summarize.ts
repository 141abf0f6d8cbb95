import { InputError } from "@slowvary/problem";
import { isFile, type ByteSource } from "./files/file.js";
import { jsonTable, type GeoJson } from "./files/json.js";
import { OpenFiles } from "./files/open-files.js";
import { openFile, tableOf } from "./files/open.js";
import type { SplitSettings } from "./folds/options.js";
import { Gatherer } from "./gather/gatherer.js";
import { namesIn } from "./gather/grouping.js";
import type { TableSettings } from "./options.js";
import { checkAgainstOptions, mergeSummaries } from "./statistics/merge.js";
import { isStatistics, loadStatistics } from "./statistics/load.js";
import type { Summary } from "./summary.js";
import { sampleSize, type Table } from "./table.js";

/** Turns a path into a file. It differs between Node and browsers. */
export type OpenPath = (path: string) => ByteSource;

export interface SummarizeOptions extends TableSettings {
  readonly openPath: OpenPath;
  /** Stops the reading of files, by throwing its reason. */
  readonly signal?: AbortSignal;
  /** Also sums the rows of each fold apart, for tuning. */
  readonly parts?: SplitSettings;
}

/** The most files that are open at once, for a sample that spans them. */
const MOST_OPEN = 20;

/** Reads a table in memory, files, or saved statistics into cells of raw moments. */
export async function summarize(data: unknown, options: SummarizeOptions): Promise<Summary> {
  const isPart = (item: unknown): boolean =>
    typeof item === "string" || isFile(item) || isStatistics(item);
  const many = Array.isArray(data) && data.length > 0 && data.every(isPart);
  const files = new OpenFiles();
  const [head, ...rest] = (many ? data : [data])
    .map((part: unknown) => (typeof part === "string" ? options.openPath(part) : part))
    .map((part) => (isFile(part) ? files.track(part) : part));
  try {
    const first = await openPart(head, options);
    return await ("cells" in first
      ? mergeSaved(first, rest, options)
      : gatherTables(first, rest, options));
  } finally {
    files.close();
  }
}

async function openPart(part: unknown, options: SummarizeOptions): Promise<Table | Summary> {
  if (!isFile(part)) {
    if (Array.isArray(part) && part.length === 0) throw new InputError("The table has no rows.");
    return isStatistics(part) ? loadStatistics(part) : jsonTable(part);
  }
  const { target, by } = options;
  const wanted = [...new Set([...(target ? [target] : []), ...(by ? namesIn(by) : [])])];
  const content = await openFile(part, { ...options, wanted });
  const saved = content.kind === "json" && isStatistics(content.json);
  return saved ? loadStatistics(content.json, content.name) : tableOf(content, wanted);
}

function mixed(): InputError {
  return new InputError(
    "Saved statistics and tables cannot be read together. Save the tables' statistics first.",
  );
}

async function mergeSaved(
  first: Summary,
  rest: readonly unknown[],
  options: SummarizeOptions,
): Promise<Summary> {
  let merged = first;
  for (const part of rest) {
    const next = await openPart(part, options);
    if (!("cells" in next)) throw mixed();
    merged = mergeSummaries(merged, next);
  }
  checkAgainstOptions(merged, options);
  return merged;
}

async function gatherTables(
  first: Table,
  rest: unknown[],
  options: SummarizeOptions,
): Promise<Summary> {
  const openNext = async (): Promise<Table> => {
    const next = await openPart(rest.shift(), options);
    if ("cells" in next) throw mixed();
    return next;
  };
  const open = [first];
  const sampled = (): number => open.reduce((sum, { sample }) => sum + sample.length, 0);
  while (
    rest.length > 0 &&
    open.length < MOST_OPEN &&
    sampled() < sampleSize(first.columns.length)
  ) {
    open.push(await openNext());
  }

  const gatherer = new Gatherer(open, options, options.parts);
  const warnings: string[] = [];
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
