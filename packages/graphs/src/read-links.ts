import { InputError, quote } from "@slowvary/problem";
import { isFile, isGeoJson, keyOf, openFile, type Row } from "@slowvary/table";
import { edgeListLinks } from "./edge-list.js";
import { looksLikeGal, parseGal } from "./gal.js";
import { looksLikeGwt, parseGwt } from "./gwt.js";
import { badGraph, emptyLinks, type Links } from "./links.js";
import { matrixLayout, matrixLinks } from "./matrix.js";
import { polygonLinks } from "./polygons.js";
import { bareSheet, sheetOf, wholeText, type Sheet } from "./sheet.js";
import type { VertexNames } from "./vertex-names.js";

/** Reads pairs of labels, GeoJSON polygons, or a file of any format that gives neighbours. */
export async function readLinks(
  graph: unknown,
  names: VertexNames,
  fallbackEncoding?: string,
): Promise<Links> {
  if (isGeoJson(graph)) return polygonLinks(graph, names);
  if (Array.isArray(graph)) return pairLinks(graph, names);
  if (!isFile(graph)) {
    throw new InputError(
      `graph must be a kind, pairs of labels, GeoJSON or a file, but is ${quote(graph)}.`,
      { code: "bad-option", option: "graph" },
    );
  }
  // The labels' property picks a TopoJSON layer. In a workbook it would pick the table's own sheet.
  const wanted = "name" in graph && /json(\.gz)?$/i.test(`${graph.name}`) ? [names.column] : [];
  const content = await openFile(graph, { wanted, fallbackEncoding });
  const file = content.name;
  if (content.kind === "json") {
    const links = await jsonLinks(content.json, names, file);
    if (links) return { ...links, warnings: [...(content.warnings ?? []), ...links.warnings] };
  } else if (content.kind === "text") {
    if (looksLikeGwt(content.head)) return parseGwt(file, await wholeText(content), names);
    if (looksLikeGal(content.head)) return parseGal(file, await wholeText(content), names);
  }
  return sheetLinks(await sheetOf(content, names), names);
}

function sheetLinks(sheet: Sheet, names: VertexNames): Promise<Links> {
  const layout = matrixLayout(sheet, names);
  return layout ? matrixLinks(sheet, layout, names) : edgeListLinks(sheet, names);
}

/** Undefined for JSON that is an ordinary table. */
function jsonLinks(
  json: unknown,
  names: VertexNames,
  file: string,
): Links | Promise<Links> | undefined {
  if (isGeoJson(json)) return polygonLinks(json, names, file);
  const fromRows = (rows: readonly Row[]): Promise<Links> => {
    const lines = rows.map((_, r) => r + 1);
    return sheetLinks(bareSheet({ name: file, warnings: [] }, [{ rows, lines }]), names);
  };
  if (Array.isArray(json)) {
    if (!Array.isArray(json[0])) return undefined;
    const hasHeader = /^(from,to|source,target)$/i.test(json[0].join());
    const isGrid = (json[0].length > 2 || hasHeader) && json.every(Array.isArray);
    return isGrid ? fromRows(json) : pairLinks(json, names, file);
  }
  // An object that gives each vertex its neighbours.
  const entries = Object.entries(json ?? {});
  if (!entries.some(([key]) => names.has(key))) return undefined;
  if (!entries.every(([, list]) => Array.isArray(list))) return undefined;
  const rows = entries.flatMap(([key, list]) => [
    [key],
    ...list.map((other: unknown) => [key, other]),
  ]);
  return fromRows([["from", "to"], ...rows]);
}

function pairLinks(graph: readonly unknown[], names: VertexNames, file?: string): Links {
  const links = emptyLinks(file);
  const read = names.reader(links);
  const pairs = graph.map((pair, e): [string, string] => {
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw badGraph(links, `graph[${e}] must be a pair of labels, but is ${quote(pair)}.`);
    }
    const [a, b] = [read(pair[0]), read(pair[1])];
    if (keyOf(a) !== keyOf(b)) return [a, b];
    throw badGraph(links, `graph[${e}] joins ${quote(a)} to itself; its ends must differ.`);
  });
  return { ...links, labels: pairs.flat(), pairs };
}
