import { formatGrouping } from "@slowvary/graphs";
import { checkSize, InputError, mapMoments, quote, type Combination } from "@slowvary/problem";
import { indexOfName, keyOf, looseName } from "@slowvary/table";
import { DEALING_OPTIONS, type SplitSettings } from "../folds/options.js";
import { mergeTallies } from "../gather/identifiers.js";
import type { Term } from "../gather/terms.js";
import { joinSums } from "../gather/vertex-sums.js";
import type { TableSettings } from "../options.js";
import type { ColumnProfile, TableStatistics, VertexSums } from "../statistics.js";
import { checkDealtAs } from "./check-folds.js";
import { alignFolds, mergeFolding } from "./merge-folds.js";
import { mergeSpellings } from "./merge-spelling.js";

export function termKey(term: Term): string {
  return JSON.stringify([term.column, term.role, term.role === "level" ? keyOf(term.level) : ""]);
}

const groupingOf = ({ by }: TableStatistics): string => (by ? formatGrouping(by) : "nothing");
const sameName = (a: string, b: string): boolean => looseName(a) === looseName(b);

function refuse(reason: string): never {
  throw new InputError(`The statistics cannot be merged: ${reason}`, { code: "cannot-merge" });
}

/** The statistics of both shards' rows. The shards' moments are spent. */
export function mergeStatistics(a: TableStatistics, other: TableStatistics): TableStatistics {
  const b = spelledLike(a, other);
  checkCompatible(a, b);
  const spelling = mergeSpellings(a.spelling, b.spelling, refuse);
  const columns = a.columns.map((column) =>
    mergeColumns(
      column,
      b.columns.find(({ name }) => name === column.name)!,
    ),
  );
  const gathered = new Set(columns.filter(({ skipped }) => !skipped).map(({ name }) => name));
  // A column that is empty in one shard has no terms there, but its rows must count as missing.
  const gaps = columns
    .filter(({ missing }) => missing > 0)
    .map(({ name }): Term => ({ column: name, role: "missing" }));
  const union = new Map<string, Term>();
  for (const term of [...a.terms, ...b.terms, ...gaps]) {
    const wanted = union.size === 0 || gathered.has(term.column);
    if (wanted && !union.has(termKey(term))) union.set(termKey(term), term);
  }
  const terms = [...union.values()];
  const vertices = new Set([...a.sums, ...b.sums].map(({ vertex }) => vertex));
  const folding = mergeFolding(a, b);
  const { dealing } = folding;
  const parts = [...a.sums, ...b.sums].reduce((sum, { buckets = [] }) => sum + buckets.length, 0);
  // A vertex has at most a matrix for each fold, and one for the rows that always train.
  const matrices =
    vertices.size + (dealing ? Math.min(parts, vertices.size * (dealing.folds + 1)) : 0);
  const features = terms.filter(({ role }) => role !== "missing").length - 1;
  checkSize(vertices.size, features, terms.length, matrices * terms.length);

  const shards = [a, alignFolds(a, b, dealing)];
  return {
    ...a,
    ...folding,
    by: a.sums.length > 0 ? a.by : b.by,
    columns,
    terms,
    sums: joinByVertex(shards.flatMap((shard) => sumsOver(terms, shard, dealing !== undefined))),
    spelling,
    dropped: {
      target: a.dropped.target + b.dropped.target,
      vertex: a.dropped.vertex + b.dropped.vertex,
      weight: a.dropped.weight + b.dropped.weight,
    },
    warnings: [...new Map([...a.warnings, ...b.warnings].map((w) => [w.message, w])).values()],
  };
}

/** One entry a vertex. The moments are spent. */
export function joinByVertex(all: readonly VertexSums[]): VertexSums[] {
  const joined = new Map<string, VertexSums>();
  for (const sums of all) {
    const earlier = joined.get(sums.vertex);
    joined.set(sums.vertex, earlier ? joinSums(earlier, sums) : sums);
  }
  return [...joined.values()];
}

/** The second shard, with its column names in the first one's letter case. */
function spelledLike({ header }: TableStatistics, shard: TableStatistics): TableStatistics {
  const spelled = new Map(shard.header.map((name) => [name, header[indexOfName(header, name)]]));
  const rename = (name: string): string => spelled.get(name) ?? name;
  return {
    ...shard,
    columns: shard.columns.map((column) => ({ ...column, name: rename(column.name) })),
    terms: shard.terms.map((term) => ({ ...term, column: rename(term.column) })),
  };
}

function checkCompatible(a: TableStatistics, b: TableStatistics): void {
  const aspects: [string, (shard: TableStatistics) => string][] = [
    ["targets", ({ terms }) => terms[0].column],
    ["vertices", groupingOf],
    ["coordinates", ({ coordinates }) => coordinates?.join() ?? "none"],
  ];
  for (const [aspect, of] of aspects) {
    if (!sameName(of(a), of(b))) {
      refuse(`their ${aspect} differ (${quote(of(a))} and ${quote(of(b))}).`);
    }
  }
  if (a.by?.cuts?.join() !== b.by?.cuts?.join()) {
    refuse(
      "each has quantile bins of its own rows. Add a column that names each row's bin, and use it for --by.",
    );
  }
  const [first, second] = [a, b].map(({ columns }) => new Set(columns.map(({ name }) => name)));
  const lone = [...first, ...second].find((name) => !first.has(name) || !second.has(name));
  if (lone !== undefined) {
    refuse(`only some have the column ${quote(lone)}. Gather them all with the same options.`);
  }
}

function mergeColumns(a: ColumnProfile, b: ColumnProfile): ColumnProfile {
  const missing = a.missing + b.missing;
  if (a.kind === "empty" || b.kind === "empty") return { ...(a.kind === "empty" ? b : a), missing };
  const numeric = [a, b].every(({ kind }) => kind === "number" || kind === "boolean");
  if ((a.kind !== b.kind && !numeric) || a.skipped !== b.skipped) {
    const [first, second] = [a, b].map(({ kind, skipped, units }) =>
      units ? "numbers in several units" : skipped && kind === "text" ? "an identifier" : kind,
    );
    refuse(
      `${quote(a.name)} was read as ${first} in one and as ${second} in another. ` +
        "Gather them again with the column in --categorical or --drop.",
    );
  }
  const tally = a.tally && b.tally && mergeTallies(a.tally, b.tally);
  return { ...a, kind: b.kind === "boolean" ? b.kind : a.kind, missing, tally };
}

/** A shard's sums over other terms, some of which it never met. */
function sumsOver(
  terms: readonly Term[],
  shard: TableStatistics,
  withFolds: boolean,
): VertexSums[] {
  const indices = new Map(shard.terms.map((term, j) => [termKey(term), j]));
  const present = new Set(shard.terms.map(({ column }) => column));
  const combinations = terms.map((term): Combination => {
    const column = indices.get(termKey(term));
    if (term.role !== "value") {
      return column === undefined
        ? { constant: term.role === "missing" && !present.has(term.column) ? 1 : 0 }
        : { column };
    }
    const own = column === undefined ? undefined : shard.terms[column];
    if (own?.role !== "value") return { constant: term.placeholder };
    const other = indices.get(termKey({ column: term.column, role: "missing" }));
    return { column, other, factor: term.placeholder - own.placeholder };
  });
  const convert = mapMoments(combinations, { consume: true });
  return shard.sums.map((sums) => ({
    ...sums,
    moments: convert(sums.moments),
    buckets: withFolds
      ? sums.buckets?.map((part) => ({ ...part, moments: convert(part.moments) }))
      : undefined,
  }));
}

/** Options that act on rows come too late for saved statistics, unless they repeat what was done. */
export function checkAgainstOptions(
  statistics: TableStatistics,
  settings: TableSettings & { readonly split?: SplitSettings },
): void {
  const saved = { target: statistics.terms[0].column, by: groupingOf(statistics) };
  for (const option of ["target", "by"] as const) {
    const given = settings[option];
    if (given === undefined || sameName(given, saved[option])) continue;
    throw new InputError(
      `--${option} is ${quote(given)}, but the statistics were gathered with ${quote(saved[option])}.`,
      { code: "conflicting-options", option },
    );
  }
  // A fit that tunes nothing ignores the options for folds, so its own are checked when it tunes.
  const asked = settings.split?.saving ?? {};
  if (settings.split?.saving) checkDealtAs(statistics, asked);
  const unmet = DEALING_OPTIONS.filter((name) => !statistics.dealing && asked[name] !== undefined);
  const gatheredAxes = statistics.coordinates?.map(looseName) ?? [];
  const late = Object.entries({
    weights: settings.weights !== undefined,
    categorical: settings.categorical.length > 0,
    missing: settings.missing.some((token) => !statistics.spelling.missing.includes(token)),
    coordinates: settings.coordinateColumns?.some(
      (name) => !gatheredAxes.includes(looseName(name)),
    ),
    ...Object.fromEntries(unmet.map((name) => [name, true])),
  }).find(([, given]) => given);
  if (late) {
    throw new InputError(
      `--${late[0]} acts on rows, so give it when the statistics are gathered, not after.`,
      { code: "conflicting-options", option: late[0] },
    );
  }
}
