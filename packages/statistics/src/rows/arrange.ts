import { orderLabels } from "@slowvary/graphs";
import { keyOf } from "@slowvary/table";
import { CALENDAR } from "../calendar.js";
import { latest } from "../folds/buckets.js";
import type { TableStatistics } from "../statistics.js";
import { NO_FOLD, type HeldColumn, type HeldRows } from "./held.js";
import type { KeptRows } from "./keeper.js";
import { EXPOSURE, FILE, LINE, TARGET, WEIGHT } from "./reservoir.js";

type KeptSource = KeptRows["sources"][number];

/** The held rows by vertex, with the named columns and then the calendar terms. It spends the sample. */
export function arrangeRows(
  statistics: TableStatistics,
  names: readonly string[],
  labels: readonly string[],
): HeldRows {
  const { reservoir, files, sources, vertexOf } = statistics.sample!;
  const { count, lanes, keys, buckets } = reservoir;
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  const known = new Map<unknown, number>();
  const vertices = Int32Array.from(keys, (key) => {
    const t = known.get(key) ?? indices.get(keyOf(vertexOf(key)))!;
    if (typeof key === "string") known.set(key, t);
    return t;
  });
  const starts = new Int32Array(labels.length + 1);
  for (const t of vertices) starts[t + 1]++;
  for (let t = 0; t < labels.length; t++) starts[t + 1] += starts[t];
  const [next, order] = [starts.slice(), new Int32Array(count)];
  vertices.forEach((t, r) => (order[next[t]++] = r));
  const take = (j: number): Float64Array => {
    const [lane, values] = [lanes[j], new Float64Array(count)];
    for (let r = 0; r < count; r++) values[r] = lane[order[r]];
    lanes[j] = new Float64Array(0);
    return values;
  };

  const own = new Map(sources.filter(({ part }) => !part).map((source) => [source.name, source]));
  const columns = [
    ...names.map((name) => own.get(name)!).map((c) => tableColumn(c, take(c.lane), statistics)),
    ...sources.filter(({ part }) => part).flatMap((c) => calendarColumn(c, take(c.lane))),
  ];
  return {
    count,
    isWhole: count === reservoir.offered,
    starts,
    target: take(TARGET),
    weight: take(WEIGHT),
    ...(lanes[EXPOSURE][0] > 0 && { offset: take(EXPOSURE).map(Math.log) }),
    fold: Int8Array.from(order, (r) => (buckets[r] && latest(buckets[r]).fold) ?? NO_FOLD),
    columns,
    locate: locator(files, take(FILE), take(LINE)),
  };
}

/** Apart, so that the function does not keep the whole sample in memory. */
function locator(
  files: KeptRows["files"],
  file: Float64Array,
  line: Float64Array,
): HeldRows["locate"] {
  return (r) => ({ file: files[file[r]], row: line[r] });
}

function tableColumn(
  source: KeptSource,
  values: Float64Array,
  { columns, sample }: TableStatistics,
): HeldColumn {
  const { name } = source;
  const { kind } = columns.find((column) => column.name === name)!;
  if (kind !== "text")
    return { name, kind: kind === "empty" ? "number" : kind, values, basis: source.basis?.list() };
  const codes = new Map<string, number>();
  sample!.codes.forEach((term, code) => {
    if (term.column === name && term.role === "level") codes.set(term.level, code);
  });
  const { labels } = orderLabels([...codes.keys()]);
  const ordered = labels.map((level) => codes.get(level)!);
  return { name, kind, levels: labels, ...recoded(source, values, ordered) };
}

/** None if it never varies, as the hour of bare dates does not. */
function calendarColumn(source: KeptSource, values: Float64Array): HeldColumn[] {
  const { name, part } = source;
  const { kind, levels } = CALENDAR[part!];
  const first = values.find((value) => !Number.isNaN(value));
  if (!values.some((value) => value > first! || value < first!)) return [];
  if (!levels) return [{ name, part, kind, values, basis: source.basis?.list() }];
  const seen = new Set(source.basis?.list().map(({ value }) => value) ?? values);
  const codes = [...levels.keys()].filter((code) => seen.has(code));
  const names = codes.map((code) => levels[code]);
  return [{ name, part, kind, levels: names, ...recoded(source, values, codes) }];
}

/** With each level's place among `codes` in place of its code. */
function recoded(
  { basis }: KeptSource,
  values: Float64Array,
  codes: readonly number[],
): Pick<HeldColumn, "values" | "basis"> {
  const places = new Map(codes.map((code, place) => [code, place]));
  for (let r = 0; r < values.length; r++) values[r] = places.get(values[r]) ?? NaN;
  return {
    values,
    basis: basis?.list().map(({ term, value }) => ({ term, value: places.get(value) ?? NaN })),
  };
}
