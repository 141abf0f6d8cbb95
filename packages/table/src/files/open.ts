import { createWarning, InputError, quote, type Warning } from "@slowvary/problem";
import { nameOf, type Table } from "../table.js";
import { decode, wideEncodingOf } from "./decode.js";
import { delimitedRows, detectDialect } from "./delimited.js";
import { collect, concatenate, gunzip, peek, sourceOf, type ByteSource } from "./file.js";
import { frameTable } from "./frame.js";
import { jsonTable, parseJson } from "./json.js";
import { parquetTable } from "./parquet.js";
import { xlsxTable } from "./xlsx.js";

export interface OpenOptions {
  readonly encoding?: string;
  readonly sheet?: string;
  /** Names that the header should have, which help to find it. */
  readonly wanted?: readonly string[];
}

/** What a file holds. */
export type Content = { readonly name: string } & (
  | { readonly kind: "table"; readonly table: Table }
  | { readonly kind: "json"; readonly json: unknown }
  | {
      readonly kind: "text";
      /** The beginning, which `chunks` repeats. */
      readonly head: string;
      readonly chunks: AsyncIterable<string>;
      readonly warnings: Warning[];
    }
);

const LARGEST_WORKBOOK = 100e6;
const lengthOf = ({ length }: { readonly length: number }): number => length;

/** Formats that are often mistaken for ones we read, by their first bytes. */
const UNREAD_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, "an old .xls workbook, or one with a password"],
  [/^ARROW1/, "an Arrow file"],
  [/^%PDF/, "a PDF document"],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/, "compressed with something other than gzip"],
  [/^\xff\xfe\0\0/, "in UTF-32"],
  [/^\s*<(!doctype|html|\?xml)/i, "a web page or XML"],
];

/** Tells a file's format from its content, whatever its name. */
export async function openFile(file: Blob | ByteSource, options: OpenOptions): Promise<Content> {
  const source = sourceOf(file);
  const { name, size, readRange } = source;
  const { head, all } = await peek(source.stream(), lengthOf, 1024);
  const first = concatenate(head).subarray(0, 1024);
  const magic = String.fromCharCode(...first);

  if (magic.startsWith("\x1f\x8b")) {
    return openFile({ name, stream: () => gunzip(source, all) }, options);
  }
  if (magic.startsWith("PK\x03\x04")) {
    const { buffer } = concatenate(await collect(source, all, LARGEST_WORKBOOK));
    const table = await xlsxTable(name, buffer, options.wanted ?? [], options.sheet);
    return { name, kind: "table", table };
  }
  if (magic.startsWith("PAR1") && /[^\s -~]/.test(magic.slice(4, 8))) {
    if (size === undefined || !readRange) {
      const { buffer } = concatenate(await collect(source, all));
      return { name, kind: "table", table: await parquetTable(name, buffer) };
    }
    await all.next().then(() => all.return(undefined));
    const slice = (start: number, end = size): Promise<ArrayBuffer> => readRange(start, end);
    return { name, kind: "table", table: await parquetTable(name, { byteLength: size, slice }) };
  }
  const encoding = options.encoding ?? wideEncodingOf(first);
  const binary = !encoding && first.filter((byte) => byte > 0 && byte < 9).length > 4;
  const unread = UNREAD_FORMATS.find(([pattern]) => pattern.test(magic))?.[1];
  if (unread || binary) {
    throw new InputError(
      `${nameOf(source)} is ${unread ?? "not text"}. Save it as CSV, xlsx, Parquet or GeoJSON.`,
      { code: "unreadable-file", file: name },
    );
  }
  return openText(source, all, encoding);
}

async function openText(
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

export async function tableOf(content: Content, wanted: readonly string[] = []): Promise<Table> {
  if (content.kind === "table") return content.table;
  if (content.kind === "json") return jsonTable(content.json, content.name);
  const { name, head, chunks, warnings } = content;
  const dialect = detectDialect(head);
  const grid = delimitedRows({ name }, chunks, dialect);
  return frameTable({ name, separator: dialect.separator, warnings }, grid, wanted);
}

export async function openTable(file: Blob | ByteSource, options: OpenOptions): Promise<Table> {
  return tableOf(await openFile(file, options), options.wanted);
}
