import { looksNumeric, looseName, Missing, textOf } from "@slowvary/table";
import { wordsOf } from "./geometry.js";
import { isBlank, weightOf, type Sheet } from "./sheet.js";
import type { VertexNames } from "./vertex-names.js";

/** What the columns of an edge list are. */
export interface EdgeColumns {
  readonly from: number;
  /** More than one, if each row has a vertex and all its neighbours. */
  readonly to: readonly number[];
  readonly weight?: number;
  /** Whether the weight's name, or the lack of any names, says that it is one. */
  readonly isWeight: boolean;
  /** Whether the first row is an edge. */
  readonly isHeadless: boolean;
}

const word = (choices: string): RegExp => new RegExp(`(^|[^a-z])(${choices})([^a-z]|$)`);
const FROM = word("from|source|src|origin|orig|focal");
const TO = word("to|target|dst|dest|destination|nbrs?|nb|nid|neighbou?rs?");
const WEIGHT = new RegExp(
  `${word("weights?|wt|wgt|w|wij").source}|^(is.?|are.?)?(adj|adjacent|adjacency|contig[a-z]*|connected|linked|touch(es|ing)?|value)$|^(is|are).?(neighbou?rs?|edge)$`,
);
/** Regions that touch may be 0 apart, or share a border of length 0 at a corner. */
const MEASURE = word("dist[a-z]*|len|length|km|miles?|m|time|minutes|cost|count");
const ROW_NUMBER =
  /^(|id|objectid|[fo]id_?|ogc_fid|index|row|n|no\.?|#|(edge|link|pair|row).?(id|no|number)?|unnamed: 0|x)$/;
const NUMBERED_NEIGHBOUR = /^(n|nb|nbr|adj|neighbou?r)[ _.]?\d+$/;

export function edgeColumns(sheet: Sheet, names: VertexNames): EdgeColumns {
  const { top, sample } = sheet;
  if (startsWithEdge(sheet, names)) {
    const hasWeight = top.length === 3 && sample.every(({ length }) => length <= 3);
    return {
      from: 0,
      to: [1],
      weight: hasWeight ? 2 : undefined,
      isWeight: true,
      isHeadless: true,
    };
  }
  const titles = top.map((cell) => wordsOf(textOf(cell).trim()));
  const [from, ...to] = findEnds(sheet, titles, names);
  const numeric = [...top.keys()].filter(
    (c) => c !== from && !to.includes(c) && sample.some((row) => !Number.isNaN(weightOf(row[c]))),
  );
  const named = numeric.find((c) => WEIGHT.test(titles[c]));
  const others = numeric.filter((c) => !MEASURE.test(titles[c]) && c > from);
  const weight = named ?? (others.length === 1 ? others[0] : undefined);
  return { from, to, weight, isWeight: named !== undefined, isHeadless: false };
}

/** Whether the first row joins two vertices, and so is no header. */
function startsWithEdge({ top, sample }: Sheet, names: VertexNames): boolean {
  const ends = top.slice(0, 2).map((cell) => names.labelOf(cell));
  if (ends.includes("")) return false;
  const below = new Set(sample.flatMap((row) => row.slice(0, 2).map((c) => names.labelOf(c))));
  return ends.some((label) => names.has(label) || below.has(label));
}

/** By their names, or else the first two columns after any that numbers the rows. */
function findEnds({ sample }: Sheet, titles: readonly string[], names: VertexNames): number[] {
  const all = [...titles.keys()];
  const exact = [/^(from|source|src)$/, /^(to|target|dst)$/].map((name) =>
    titles.findIndex((title) => name.test(title)),
  );
  if (!exact.includes(-1)) return exact;

  const missing = new Missing();
  const holdsVertices = (c: number): boolean => {
    const cells = sample.map((row) => row[c]).filter((cell) => !missing.inText(cell));
    return cells.some((cell) => names.has(cell) || listedIn(cell, names) !== undefined);
  };
  const candidates = all.filter((c) => !WEIGHT.test(titles[c]) && holdsVertices(c));
  const numbered = all.filter((c) => NUMBERED_NEIGHBOUR.test(titles[c]));
  if (numbered.length > 1 && numbered[0] > 0 && !ROW_NUMBER.test(titles[numbered[0] - 1])) {
    return [numbered[0] - 1, ...numbered];
  }
  if (numbered.length > 2 && numbered[0] > 0) return [numbered[0] - 1, ...numbered];

  const likeBy = candidates.filter((c) => looseName(titles[c]).includes(wordsOf(names.column)));
  const to = candidates.find((c) => TO.test(titles[c]));
  const from = [
    ...candidates.filter((c) => FROM.test(titles[c])),
    ...likeBy,
    ...candidates.filter((c) => c < (to ?? 0)).reverse(),
  ].find((c) => c !== to);
  if (from !== undefined && to !== undefined) return [from, to];
  if (likeBy.length === 2) return likeBy;

  const counts = sample.every(
    ([n], r) => looksNumeric(n) && Number(n) === Number(sample[0][0]) + r,
  );
  const rest = candidates.filter((c) => c > 0 && !MEASURE.test(titles[c]));
  const differ = sample.every((row) => isBlank(row[rest[0]]) || row[rest[0]] !== row[rest[1]]);
  if (counts && ROW_NUMBER.test(titles[0]) && rest.length > 1 && differ) return rest.slice(0, 2);
  if (titles.length > 2 && titles[0] === "") return [1, 2];
  return candidates.length === 2 && !candidates.includes(0) ? candidates : [0, 1];
}

/** The labels in a cell such as "2, 5" or "['a', 'b']", if it is no label but a list of vertices. */
export function listedIn(cell: unknown, names: VertexNames): string[] | undefined {
  const text = textOf(cell).trim();
  if (!/[,;|\s[]/.test(text) || names.has(text)) return undefined;
  const inner = text.replace(/^(?:\[|c?\(|\{)(.*)[\])}]$/, "$1");
  if (inner === "") return [];
  const parts = inner
    .split(/[,;|]/.test(inner) ? /[,;|]/ : /\s+/)
    .map((part) => part.trim().replace(/^(['"])(.*)\1$/, "$2"));
  // "Washington, DC" is one label, even beside the vertex "Washington".
  const isList = parts.filter((part) => names.has(part)).length > parts.length / 2;
  return isList && !names.has(text.replace(",", ".")) ? parts.filter(Boolean) : undefined;
}
