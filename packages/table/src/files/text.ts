import { createWarning, quote, type Warning } from "@slowvary/problem";
import { nameOf, type Table } from "../table.js";
import type { Content } from "./content.js";
import { decode } from "./decode.js";
import { delimitedRows, detectDialect } from "./delimited.js";
import { collect, lengthOf, peek, type ByteSource } from "./file.js";
import { frameTable, type FrameOptions } from "./frame.js";
import { jsonTable, parseJson } from "./json.js";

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
  if (!isJson || head.trim() === "") {
    return { name, kind: "text", head, chunks: text.all, warnings };
  }
  return { name, kind: "json", json: parseJson(name, (await collect(source, text.all)).join("")) };
}

export async function tableOf(
  content: Content,
  options: FrameOptions | readonly string[] = {},
): Promise<Table> {
  if (content.kind === "table") return content.table;
  if (content.kind === "json") return jsonTable(content.json, content.name);
  const { name, head, chunks, warnings } = content;
  const dialect = detectDialect(head);
  const grid = delimitedRows({ name }, chunks, dialect);
  return frameTable({ name, separator: dialect.separator, warnings }, grid, options);
}
