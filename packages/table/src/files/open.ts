import { InputError } from "@slowvary/problem";
import { nameOf, type Table } from "../table.js";
import type { Content, OpenOptions } from "./content.js";
import { wideEncodingOf } from "./decode.js";
import { collect, concatenate, gunzip, lengthOf, peek, sourceOf, type ByteSource } from "./file.js";
import { parquetTable } from "./parquet.js";
import { openText, tableOf } from "./text.js";
import { xlsxTable } from "./xlsx.js";

const LARGEST_WORKBOOK = 100e6;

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

export async function openTable(file: Blob | ByteSource, options: OpenOptions): Promise<Table> {
  return tableOf(await openFile(file, options), options.wanted);
}
