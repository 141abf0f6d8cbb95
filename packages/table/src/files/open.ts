import type { Table } from "../table.js";
import type { Content, OpenOptions } from "./content.js";
import { orFallback, wideEncodingOf } from "./decode.js";
import { bytesOf, concatenate, lengthOf, peek, randomAccess, sourceOf } from "./file.js";
import { unreadable, type ByteSource, type Unpacked } from "./file.js";
import { gunzipped } from "./gzip.js";
import { dbaseTable } from "./maps/dbase.js";
import { openShapefile } from "./maps/shapefile.js";
import { isTopology, openTopology } from "./maps/topojson.js";
import { memberOf } from "./member.js";
import { parquetTable } from "./parquet.js";
import { isDbase, unreadFormatOf } from "./signatures.js";
import { openText, tableOf } from "./text.js";
import { xlsxTable } from "./xlsx.js";
import { isWorkbook } from "./xlsx/workbook.js";
import { openZip } from "./zip.js";

/** An archive can be made to hold itself. */
const DEEPEST_PACKING = 4;

/** Tells a file's format from its content, whatever its name. */
export function openFile(file: Blob | ByteSource, options: OpenOptions): Promise<Content> {
  return openSource(sourceOf(file), options, 0);
}

async function openSource(source: Unpacked, options: OpenOptions, depth: number): Promise<Content> {
  const { name } = source;
  if (depth > DEEPEST_PACKING) {
    throw unreadable(name, `is packed more than ${DEEPEST_PACKING} times over. Unpack it.`);
  }
  const { head, all } = await peek(source.stream(), lengthOf, 1024);
  const first = concatenate(head).subarray(0, 1024);
  const magic = String.fromCharCode(...first);
  const found = (table: Table): Content => ({ name, kind: "table", table });

  if (magic.startsWith("\x1f\x8b")) return openSource(gunzipped(source, all), options, depth + 1);
  if (magic.startsWith("PK\x03\x04") || magic.startsWith("PK\x05\x06")) {
    const archive = await openZip(name, await randomAccess(source, all));
    if (isWorkbook(archive)) return found(await xlsxTable(archive, options));
    const { member, sheet } = memberOf(archive, options.sheet);
    return openSource(member, { ...options, sheet }, depth + 1);
  }
  if (magic.startsWith("PAR1") && /[^\s -~]/.test(magic.slice(4, 8))) {
    return found(await parquetTable(name, await randomAccess(source, all), options));
  }
  if (magic.startsWith("\0\0\x27\x0a")) {
    return openShapefile(source, await bytesOf(source, all), options);
  }
  if (isDbase(first)) return found(await dbaseTable(source, all, options));

  const encoding = options.encoding ?? wideEncodingOf(first);
  const binary = !encoding && first.filter((byte) => byte > 0 && byte < 9).length > 4;
  const unread = unreadFormatOf(magic) ?? (binary ? "not text" : undefined);
  if (unread) throw unreadable(name, `is ${unread}. Save it as CSV, xlsx, Parquet or GeoJSON.`);
  const text = encoding
    ? { encoding, bytes: all }
    : await orFallback(all, options.fallbackEncoding);
  const content = await openText(source, text.bytes, text.encoding);
  const isMap = content.kind === "json" && isTopology(content.json);
  return isMap ? openTopology(name, content.json, options) : content;
}

export async function openTable(file: Blob | ByteSource, options: OpenOptions): Promise<Table> {
  return tableOf(await openFile(file, options), options);
}
