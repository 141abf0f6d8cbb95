import { counted, quote } from "@slowvary/problem";
import { errorAt, keyOf, LabelReader, located, looksNumeric, Missing } from "@slowvary/table";
import type { Row } from "@slowvary/table";
import { edgeColumns, listedIn, type EdgeColumns } from "./edge-columns.js";
import { badGraph, emptyLinks, warn, type Links } from "./links.js";
import { weightOf, type Sheet } from "./sheet.js";
import type { VertexNames } from "./vertex-names.js";

/** A row's two ends. Its weight is NaN if it has none. */
interface Listed {
  readonly ends: [string, string];
  readonly weight: number;
}

const NA = "NA";

/** Reads a table whose rows each give an edge, or a vertex and its neighbours. */
export async function edgeListLinks(sheet: Sheet, names: VertexNames): Promise<Links> {
  const links = { ...emptyLinks(sheet.name), warnings: sheet.warnings };
  if (sheet.top.length < 2) {
    const need = "an edge list needs two, under a header such as from,to";
    throw badGraph(links, `${links.source} has one column, but ${need}.`);
  }
  const columns = edgeColumns(sheet, names);
  if (columns.isHeadless) {
    warn(links, `${links.source} has no header, so its first row was read as an edge.`);
  }
  const listed = await readRows(sheet, columns, links, names);
  const pairs = withoutZeros(listed, sheet, columns, links);
  return settleNa({ ...links, pairs }, names);
}

/** Also adds the labels to `links`. */
export async function readRows(
  sheet: Sheet,
  { from, to, weight, isHeadless }: EdgeColumns,
  links: Links,
  names: VertexNames,
): Promise<Listed[]> {
  const read = names.reader(links);
  const spelling = { missing: new Missing() };
  const readerOf = (column: number): ((row: Row, line: number) => string[]) => {
    const reader = new LabelReader(sheet, column, spelling);
    const known = new Map<unknown, string[]>();
    const labelsIn = (cell: unknown): string[] => {
      const list = column === from ? undefined : listedIn(cell, names);
      if (list) return list.map((label) => read(label));
      const label = reader.read(cell);
      if (label !== null) return [read(cell, label)];
      const mayBeLabel = names.has(cell) || (names.labelOf(cell) === NA && to.length === 1);
      return mayBeLabel ? [names.labelOf(cell)] : [];
    };
    return (row, line) => {
      const cell = row[column];
      try {
        if (!known.has(cell)) known.set(cell, labelsIn(cell));
        return known.get(cell)!;
      } catch (error) {
        throw located(error, sheet, line, column);
      }
    };
  };
  const [readFrom, ...readTo] = [from, ...to].map(readerOf);
  const labels = new Set<string>();
  const listed: Listed[] = [];
  const add = (row: Row, line: number): void => {
    const [a] = readFrom(row, line);
    if (a !== undefined) labels.add(a);
    for (const b of readTo.flatMap((reader) => reader(row, line))) {
      labels.add(b);
      if (a === undefined) continue;
      if (keyOf(a) !== keyOf(b)) {
        listed.push({ ends: [a, b], weight: weight === undefined ? NaN : weightOf(row[weight]) });
        // With weights it is a matrix written long, whose diagonal says nothing.
      } else if (weight === undefined && (a !== NA || names.has(NA))) {
        const message = `the edge joins ${quote(a)} to itself; its ends must differ.`;
        const column = isHeadless ? undefined : sheet.columns[to[0]];
        throw errorAt(sheet, line, column, message, { code: "bad-graph", option: "graph" });
      }
    }
  };
  if (isHeadless) add(sheet.top, 1);
  for await (const { rows, lines } of sheet.batches) rows.forEach((row, r) => add(row, lines[r]));
  for (const label of labels) links.labels.push(label);
  return listed;
}

/** A weight of 0 is no edge. Where every pair is listed, any column tells edges from the rest. */
export function withoutZeros(
  listed: readonly Listed[],
  { columns }: Sheet,
  { from, to, weight, isWeight, isHeadless }: EdgeColumns,
  links: Links,
): [string, string][] {
  const size = new Set(links.labels.map(keyOf)).size;
  const isComplete = (): boolean => {
    const keys = listed.map(({ ends }) => ends.map(keyOf).sort().join("\0"));
    return new Set(keys).size === (size * (size - 1)) / 2;
  };
  const marked = listed.filter((row) => row.weight !== 0 && !Number.isNaN(row.weight));
  const isMixed = marked.length > 0 && marked.length < listed.length;
  const isMask = isMixed && (isWeight || size > 3) && isComplete();
  const kept = isMask ? marked : listed.filter((row) => !isWeight || row.weight !== 0);

  const name = (c: number): string =>
    isHeadless || /^column \d+$/.test(columns[c]) ? `column ${c + 1}` : quote(columns[c]);
  const ends = `${name(from)} and ${to.length > 1 ? "its numbered neighbours" : name(to[0])}`;
  if (kept.length < listed.length) {
    const count = counted(listed.length - kept.length, "pair");
    const text = `edges join ${ends}, but not the ${count} with 0 or nothing in ${name(weight!)}`;
    warn(links, `${links.source}: ${text}. To keep those, remove that column.`);
  } else if (columns.length > 1 + to.length) {
    const hint = listed.some((row) => row.weight === 0)
      ? ` If 0 in ${name(weight!)} means no edge, name that column "weight".`
      : "";
    const text = `only ${ends} are read; edges have no weights.${hint}`;
    warn(links, `${links.source}: ${text}`, "left-out-columns");
  }
  return kept.map(({ ends }) => ends);
}

/**
 * R writes NA beside a vertex that has no neighbours. Among text labels, and beside a vertex that
 * has some, that makes no sense, so it is a label: Namibia, or North America.
 */
function settleNa(links: Links, names: VertexNames): Links {
  if (names.has(NA) || !links.labels.includes(NA)) return links;
  const labels = links.labels.filter((label) => label !== NA);
  const pairs = links.pairs.filter((pair) => !pair.includes(NA));
  const joined = new Set(pairs.flat());
  const partners = links.pairs.filter((pair) => pair.includes(NA)).flat();
  if (labels.some(looksNumeric) || !partners.some((label) => joined.has(label))) {
    return { ...links, labels, pairs };
  }
  warn(
    links,
    `${links.source}: "NA" was read as a vertex. If it means missing, leave the cell empty.`,
  );
  return links;
}
