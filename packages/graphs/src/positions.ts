import { counted, quote, quoteList } from "@slowvary/problem";
import { keyOf } from "@slowvary/table";
import { badGraph, warn, type Links } from "./links.js";
import type { VertexNames } from "./vertex-names.js";

/** 0 or 1, if the labels count from it with no gap. */
function firstNumber(labels: readonly string[]): number | undefined {
  const keys = new Set(labels.map(keyOf));
  return [0, 1].find((first) => [...keys].every((_, k) => keys.has(`${first + k}`)));
}

/**
 * Many programs write a vertex's position and not its label. That could be its place among the rows
 * or among the sorted labels, so it is read only where the two agree.
 */
export function withLabels(links: Links, names: VertexNames, sorted: readonly string[]): Links {
  const { source, byPosition } = links;
  const size = new Set(links.labels.map(keyOf)).size;
  const first = firstNumber(links.labels);
  if (links.file === undefined || links.regions || first === undefined || size === 0) return links;
  const matched = new Set(links.labels.filter((label) => names.has(label)).map(keyOf)).size;
  const vertices = `the values of ${quote(names.column)} (${quoteList(names.labels, 3)})`;
  if (size !== sorted.length) {
    if (byPosition !== "always") return links;
    const counts = `${counted(size, "row")}, but there are ${sorted.length} of ${vertices}`;
    throw badGraph(links, `${source} has no labels and ${counts}. Label its rows and columns.`);
  }
  // An edge list names its vertices, unless its numbers are all off by one.
  const isShifted = size > 2 && firstNumber(sorted) === 1 - first;
  if (matched === size ? byPosition !== "always" : !byPosition && !isShifted) return links;

  const numbers = `${source} numbers its vertices from ${first} to ${first + size - 1}`;
  if (matched < size && names.labels.some((label, t) => label !== sorted[t])) {
    const text = `${numbers}, which are not ${vertices}, and the rows are in no order that says which is which.`;
    throw badGraph(links, `${text} Write the labels in that file.`);
  }
  const opening =
    byPosition === "always" ? `${source} has no labels, so its rows` : `${numbers}, so they`;
  warn(
    links,
    `${opening} were taken as ${vertices}, in order. For another order, write the labels in that file.`,
  );
  const labelAt = (position: string): string => sorted[Number(position) - first];
  return {
    ...links,
    labels: links.labels.map(labelAt),
    pairs: links.pairs.map(([a, b]) => [labelAt(a), labelAt(b)]),
  };
}
