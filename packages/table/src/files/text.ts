import { createWarning, quote, type Warning } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import { nameOf, type Table } from "../table.js";
import { looksNumeric } from "../values/numbers.js";
import { gridOf } from "./batches.js";
import type { Content } from "./content.js";
import { decode } from "./decode.js";
import { delimitedRows, detectDialect } from "./delimited.js";
import { collect, lengthOf, peek, type ByteSource } from "./file.js";
import { frameTable } from "./frame.js";
import { type FrameOptions, type GridSource } from "./framing.js";
import { isJsonLines, isMeantAsJsonLines, jsonLinesTable } from "./json-lines.js";
import { jsonGrid, jsonTable, parseJson } from "./json.js";
import { detectSpacing, spacedRows } from "./spaced.js";

export async function openText(
  source: ByteSource,
  bytes: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): Promise<Content> {
  const { name } = source;
  const warnings: Warning[] = [];
  const decoded = decode(bytes, encoding, (example) => {
    warnings.push(
      createWarning(
        `${nameOf(source)} is not UTF-8, so it was read as Latin-1 (Windows-1252). ` +
          `If ${quote(example)} looks wrong, name the encoding with --encoding.`,
        { code: "guessed", option: "encoding", file: name },
      ),
    );
  });
  const text = await peek(decoded, lengthOf, 200_000);
  const head = text.head.join("");
  const isJson = /^\s*(\{\s*["}]|\[\s*[[{\]])/.test(head) || /\.(geo)?json(\.gz)?$/i.test(name);
  if (!isJson || head.trim() === "" || isJsonLines(name, head)) {
    return { name, kind: "text", head, chunks: text.all, warnings };
  }
  const whole = await peek(await collect(source, text.all), lengthOf, Infinity);
  const json = whole.head.join("");
  // The first of its lines may be longer than the head.
  if (isJsonLines(name, json))
    return { name, kind: "text", head: json, chunks: whole.all, warnings };
  return { name, kind: "json", json: parseJson(name, json) };
}

export async function tableOf(content: Content, options: FrameOptions = {}): Promise<Table> {
  const table = await findTable(content, options);
  const { columnNames } = options;
  if (columnNames && distinctNames(columnNames).join() !== table.columns.join()) {
    table.warnings.push(
      createWarning(`${nameOf(content)} names its own columns, so --column-names was ignored.`, {
        code: "ignored-option",
        option: "columnNames",
        file: content.name,
      }),
    );
  }
  return table;
}

async function findTable(content: Content, options: FrameOptions): Promise<Table> {
  if (content.kind === "table") return content.table;
  const { name } = content;
  if (content.kind === "json") {
    const rows = jsonGrid(content.json);
    const table = rows
      ? await frameTable({ name, warnings: [] }, gridOf(rows), options)
      : jsonTable(content.json, name);
    table.warnings.push(...(content.warnings ?? []));
    return table;
  }
  const { head, chunks, warnings } = content;
  if (isJsonLines(name, head) || isMeantAsJsonLines(name, head)) {
    return jsonLinesTable({ name, warnings }, chunks, options);
  }
  const dialect = detectDialect(head);
  const spacing = detectSpacing(head, dialect.separator, options);
  if (spacing) {
    const grid = spacedRows({ name }, chunks, spacing);
    return frameTable({ name, separator: " ", warnings }, grid, options);
  }
  const { separator } = dialect;
  const source = { name, separator, warnings, quotedStarts: quotedStarts(head, separator) };
  return frameTable(source, delimitedRows({ name }, chunks, dialect), options);
}

/** What the first cell of the second line holds, if it is in quotes and a number after it is not. */
function quotedStarts(head: string, separator: string): GridSource["quotedStarts"] {
  const [first, ...rest] = (head.split(/[\r\n]+/, 2)[1] ?? "").split(separator);
  if (!/^".*"$/.test(first) || !rest.some(looksNumeric)) return undefined;
  return /^"[1-9]\d*"$/.test(first) ? "numbers" : "text";
}
