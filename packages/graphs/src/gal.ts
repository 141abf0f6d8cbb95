import { InputError, quote } from "@slowvary/problem";
import { keyOf } from "@slowvary/table";
import { emptyLinks, type Links } from "./links.js";
import type { VertexNames } from "./vertex-names.js";

/** A GAL file begins with its number of vertices, alone or as in "0 49 layer key". */
export function looksLikeGal(head: string): boolean {
  return (
    /^\s*(\d+|0[ \t]+\d+([ \t][^\r\n]*)?)[ \t]*[\r\n]\s*\S+[ \t]+\d+[ \t]*([\r\n]|$)/.test(head) &&
    !arePairs(head)
  );
}

/** Bare pairs may begin with "0 1" too. GAL has two words on every line only if each count is 0 or 2. */
function arePairs(head: string): boolean {
  const lines = head
    .trim()
    .split(/\s*[\r\n]\s*/, 100)
    .map((line) => line.split(/\s+/));
  if (lines.some(({ length }) => length !== 2)) return false;
  let vertices = 0;
  for (let k = 1; k < lines.length; k += lines[k][1] === "0" ? 1 : 2, vertices++) {
    if (!/^[02]$/.test(lines[k][1])) return true;
  }
  const declared = Number(lines[0][1]);
  return declared < 3 || (lines.length < 100 && vertices !== declared);
}

/** For each vertex, a line with its label and number of neighbours, then a line of their labels. */
export function parseGal(file: string, text: string, names: VertexNames): Links {
  const links = emptyLinks(file);
  const { source } = links;
  const read = names.reader(links);
  const concern = { code: "bad-graph", option: "graph", file } as const;
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, k) => ({ words: line.trim().split(/\s+/), number: k + 1 }))
    .filter(({ words }) => words[0] !== "");
  let vertices = 0;
  for (let k = 1; k < lines.length; vertices++) {
    const { words, number } = lines[k++];
    const place = `${source}, line ${number}`;
    if (words.length !== 2 || !/^\d+$/.test(words[1])) {
      throw new InputError(
        `${place}: expected a label and its number of neighbours, not ${quote(words.join(" "))}.`,
        concern,
      );
    }
    const [label, count] = [read(words[0]), Number(words[1])];
    const neighbours = count === 0 ? [] : (lines[k++]?.words.map((word) => read(word)) ?? []);
    if (neighbours.length !== count) {
      throw new InputError(
        `${place}: ${quote(label)} should have ${count} neighbours, but the next line lists ${neighbours.length}.`,
        concern,
      );
    }
    if (neighbours.some((other) => keyOf(other) === keyOf(label))) {
      throw new InputError(
        `${place}: ${quote(label)} is its own neighbour; an edge's ends must differ.`,
        concern,
      );
    }
    links.labels.push(label);
    for (const other of neighbours) links.pairs.push([label, other]);
  }
  const declared = Number(lines[0].words[1] ?? lines[0].words[0]);
  if (vertices !== declared) {
    throw new InputError(
      `${source} declares ${declared} vertices, but lists ${vertices}. Is it cut short?`,
      concern,
    );
  }
  const labels = links.labels.concat(links.pairs.map(([, other]) => other));
  return { ...links, labels, byPosition: "maybe" };
}
