import { createWarning, InputError, quote } from "@slowvary/problem";
import {
  collect,
  errorAt,
  forEachCell,
  isFile,
  isGeoJson,
  keyOf,
  labelOf,
  LabelReader,
  Missing,
  nameOf,
  openFile,
  tableOf,
} from "@slowvary/table";
import type { Table } from "@slowvary/table";
import { looksLikeGal, parseGal } from "./gal.js";
import type { Links } from "./links.js";
import { polygonLinks } from "./polygons.js";

/** Reads pairs of labels, GeoJSON polygons, or a file of either or of GAL. */
export async function readLinks(graph: unknown, by: string): Promise<Links> {
  if (isGeoJson(graph)) return polygonLinks(graph, by);
  if (Array.isArray(graph)) return pairLinks(graph);
  if (!isFile(graph)) {
    throw new InputError(
      `graph must be a kind, pairs of labels, GeoJSON or a file, but is ${quote(graph)}.`,
      { code: "bad-option", option: "graph" },
    );
  }
  const content = await openFile(graph, {});
  const file = content.name;
  if (content.kind === "json") {
    if (isGeoJson(content.json)) return polygonLinks(content.json, by, file);
    if (Array.isArray(content.json) && Array.isArray(content.json[0])) {
      return pairLinks(content.json, file);
    }
  }
  if (content.kind === "text" && looksLikeGal(content.head)) {
    return parseGal(file, (await collect(content, content.chunks)).join(""));
  }
  return edgeListLinks(await tableOf(content));
}

function pairLinks(graph: readonly unknown[], file?: string): Links {
  const pairs = graph.map((pair, e): [string, string] => {
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw new InputError(`graph[${e}] must be a pair of labels, but is ${quote(pair)}.`, {
        code: "bad-graph",
        option: "graph",
        file,
      });
    }
    const [a, b] = pair.map(labelOf);
    if (keyOf(a) !== keyOf(b)) return [a, b];
    throw new InputError(`graph[${e}] joins ${quote(a)} to itself; its ends must differ.`, {
      code: "bad-graph",
      option: "graph",
      file,
    });
  });
  return { source: "the graph", file, labels: pairs.flat(), pairs, warnings: [] };
}

async function edgeListLinks(table: Table): Promise<Links> {
  const { name: file, columns, warnings } = table;
  const source = nameOf(table);
  if (columns.length < 2) {
    throw new InputError(
      `${source} has one column, but an edge list needs two, under a header such as from,to.`,
      { code: "bad-graph", option: "graph", file },
    );
  }
  const named = [/^(from|source|src)$/i, /^(to|target|dst)$/i].map((name) =>
    columns.findIndex((c) => name.test(c)),
  );
  // An unnamed first column holds row numbers.
  const first = columns.length > 2 && columns[0] === "column 1" ? 1 : 0;
  const ends = named.includes(-1) ? [first, first + 1] : named;
  const header = ends.map((c) => columns[c]);
  if (columns.length > 2) {
    warnings.push(
      createWarning(
        `${source}: only ${header.map(quote).join(" and ")} are read; edges have no weights.`,
        { code: "left-out-columns", option: "graph", file },
      ),
    );
  }

  const links: Links = {
    source,
    file,
    labels: [],
    pairs: [],
    header: header.map(labelOf),
    warnings,
  };
  const readers = ends.map((c) => new LabelReader(table, c, { missing: new Missing() }));
  for await (const batch of table.batches) {
    const [from, to] = ends.map((column, k) => {
      const labels: (string | null)[] = [];
      forEachCell(table, batch, column, (cell) => labels.push(readers[k].read(cell)));
      return labels;
    });
    from.forEach((a, r) => {
      const b = to[r];
      links.labels.push(...[a, b].filter((label) => label !== null));
      if (a === null || b === null) return;
      if (keyOf(a) === keyOf(b)) {
        throw errorAt(
          table,
          batch.lines[r],
          header[1],
          `the edge joins ${quote(a)} to itself; its ends must differ.`,
          { code: "bad-graph", option: "graph" },
        );
      }
      links.pairs.push([a, b]);
    });
  }
  return links;
}
