import { counted, quote } from "@slowvary/problem";
import { keyOf } from "@slowvary/table";
import { readRows, withoutZeros } from "./edge-list.js";
import { badGraph, emptyLinks, type Links } from "./links.js";
import { bareSheet, weightOf, wordsByLine } from "./sheet.js";
import type { VertexNames } from "./vertex-names.js";

/** A GWT file begins as a GAL file does, but goes on with lines of three words. */
export function looksLikeGwt(head: string): boolean {
  const [first = [], second = []] = wordsByLine(head.slice(0, 2000)).rows;
  const isNamed = first.length === 2 || Number.isNaN(weightOf(first[2]));
  const isHeader =
    /^\d+ ?$/.test(first.join(" ")) || (/^0 \d+( |$)/.test(first.join(" ")) && isNamed);
  return isHeader && second.length === 3 && !Number.isNaN(weightOf(second[2]));
}

/** After the header, each line has two labels and a weight. */
export async function parseGwt(file: string, text: string, names: VertexNames): Promise<Links> {
  const links = emptyLinks(file);
  const { rows, lines } = wordsByLine(text);
  const wrong = rows.findIndex(
    (row, r) => r > 0 && (row.length !== 3 || Number.isNaN(weightOf(row[2]))),
  );
  if (wrong > 0) {
    const found = quote(rows[wrong].join(" "));
    throw badGraph(
      links,
      `${links.source}, line ${lines[wrong]}: expected two labels and a weight, not ${found}.`,
    );
  }
  const sheet = bareSheet({ name: file, warnings: [] }, [
    { rows: [["column 1", "column 2", "column 3"], ...rows.slice(1)], lines },
  ]);
  const columns = { from: 0, to: [1], weight: 2, isWeight: true, isHeadless: false };
  const listed = await readRows(sheet, columns, links, names);
  const pairs = withoutZeros(listed, sheet, columns, links);
  const [declared, size] = [
    Number(rows[0][1] ?? rows[0][0]),
    new Set(links.labels.map(keyOf)).size,
  ];
  if (size > declared) {
    throw badGraph(
      links,
      `${links.source} declares ${counted(declared, "vertex", "vertices")}, but names ${size}.`,
    );
  }
  // A vertex without neighbours has no line, but it has a position.
  const arePositions =
    links.labels.includes("0") &&
    !names.has("0") &&
    declared === names.labels.length &&
    links.labels.every((label) => /^\d+$/.test(label) && Number(label) < declared);
  const labels = arePositions ? names.labels.map((_, t) => `${t}`) : links.labels;
  return { ...links, labels, pairs, byPosition: "maybe" };
}
