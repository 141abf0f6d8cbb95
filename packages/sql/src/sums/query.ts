import type { Value } from "../engine.js";
import { double, Projection, wholeAsText } from "../text.js";
import { extrasOf } from "./extras.js";
import type { Grouping } from "./grouping.js";
import { aggregatesOf, longLayout, wideLayout, type Layout } from "./layouts.js";
import type { Request } from "./request.js";

/** For some of the numbers, by their index: a centre for each of the engine's vertex keys. */
export type Centres = ReadonlyMap<number, ReadonlyMap<Value, number>>;

/** The engine holds and sends a row of products for each combination of levels, while those are this few numbers. */
const MOST_IN_COMBINATIONS = 2_000_000;

/** One query gives all the sums, so they are of the same rows even if the table is changing. */
export function sumsQuery(grouping: Grouping, request: Request, centres: Centres): Layout {
  const { cells, vertex, sampled } = grouping;
  const { dialect } = cells.source;
  const projection = new Projection("z");
  const name = (expression: string): string => projection.add(expression);
  const vertexText = vertex.isText ? vertex.key : wholeAsText(vertex.key);
  const joins = [...centres].map(([j, own]) => {
    const table = dialect.lookup(new Map([...own].map(([key, centre]) => [`${key}`, centre])));
    return ` LEFT JOIN ${table} AS m${j} ON m${j}.k = ${vertexText}`;
  });
  if (request.folds) joins.push(grouping.fold?.join ?? "");
  const columns = {
    keys: grouping.keys(request.folds).map(name),
    weight: grouping.weight && name(grouping.weight),
    numbers: request.numbers.map(({ value, centre }, j) =>
      name(
        `${value} - ${centres.has(j) ? `coalesce(m${j}.v, ${double(centre)})` : double(centre)}`,
      ),
    ),
    levels: request.levels.map(({ text }) => name(text)),
    extras: extrasOf(grouping, request, name),
  };
  const rows = {
    ...columns,
    pairs: request.pairs,
    from: projection.over(cells.table() + joins.join("")),
  };

  const aggregates = aggregatesOf(request.numbers.length);
  const combinations = request.levels.reduce((product, { count }) => product * count, 1);
  const groups = sampled.statistics.sums.length * ((request.folds && cells.context.folds) || 1);
  const isWide =
    aggregates <= dialect.mostAggregates &&
    (combinations <= 2 || groups * combinations * aggregates <= MOST_IN_COMBINATIONS);
  return isWide ? wideLayout(rows) : longLayout(rows, dialect);
}
