import { createWarning, quote, type Warning } from "@slowvary/problem";
import { distinctNames } from "../../names.js";
import { nameOf, type Batch, type Row, type Table } from "../../table.js";
import type { OpenOptions } from "../content.js";
import { bytesOf, unreadable, type Unpacked } from "../file.js";
import { withSample } from "../frame.js";
import { codePageOf } from "./code-page.js";

// shpjs's reader keeps deleted records, puts dates in the local time zone and makes "unknown" false.

interface Field {
  readonly name: string;
  readonly type: string;
  /** Within a record, whose first byte says whether it is deleted. */
  readonly start: number;
  readonly length: number;
}

export interface Dbase {
  readonly columns: readonly string[];
  readonly length: number;
  /** Undefined for a deleted record. */
  rowAt(r: number): Row | undefined;
  readonly warnings: Warning[];
}

type Decode = (bytes: Uint8Array) => string;

const [END_OF_FIELDS, DELETED] = [0x0d, 0x2a];
const JULIAN_DAY_OF_1970 = 2_440_588;
const BATCH_ROWS = 2048;

export async function readDbase(
  file: Unpacked,
  chunks: AsyncIterable<Uint8Array>,
  { encoding }: OpenOptions,
): Promise<Dbase> {
  const bytes = await bytesOf(file, chunks);
  const damaged = (): Error => unreadable(file.name, "has a damaged or incomplete dBase table.");
  if (bytes.length < 32) throw damaged();
  const view = new DataView(bytes.buffer);
  const [length, first, width] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ];
  if (first + length * width > bytes.length) throw damaged();

  const warnings: Warning[] = [];
  const decode = decoderFor(file.name, encoding ?? (await codePageOf(file, bytes[29])), warnings);
  const all = fieldsOf(bytes.subarray(0, first), decode);
  if (all.reduce((sum, field) => sum + field.length, 1) > width) throw damaged();
  // Memos are in another file, and "0" is FoxPro's own bookkeeping.
  const fields = all.filter(({ type }) => !"MGP0".includes(type));
  function rowAt(r: number): Row | undefined {
    const at = first + r * width;
    if (bytes[at] === DELETED) return undefined;
    return fields.map(({ type, start, length }) =>
      valueOf(type, bytes.subarray(at + start, at + start + length), decode),
    );
  }
  return { columns: distinctNames(fields.map(({ name }) => name)), length, rowAt, warnings };
}

export async function dbaseTable(
  file: Unpacked,
  chunks: AsyncIterable<Uint8Array>,
  options: OpenOptions,
): Promise<Table> {
  const { columns, length, rowAt, warnings } = await readDbase(file, chunks, options);
  function* batches(): Generator<Batch> {
    for (let first = 0; first < length; first += BATCH_ROWS) {
      const [rows, lines]: [Row[], number[]] = [[], []];
      for (let r = first; r < Math.min(first + BATCH_ROWS, length); r++) {
        const row = rowAt(r);
        if (!row) continue;
        rows.push(row);
        lines.push(r + 1);
      }
      if (rows.length > 0) yield { rows, lines };
    }
  }
  return withSample({ name: file.name, columns, warnings }, batches());
}

function fieldsOf(header: Uint8Array, decode: Decode): Field[] {
  const fields: Field[] = [];
  for (let at = 32, start = 1; at + 32 <= header.length && header[at] !== END_OF_FIELDS; at += 32) {
    const name = header.subarray(at, at + 11);
    const end = name.includes(0) ? name.indexOf(0) : name.length;
    const [type, length] = [String.fromCharCode(header[at + 11]), header[at + 16]];
    fields.push({ name: decode(name.subarray(0, end)), type, start, length });
    start += length;
  }
  return fields;
}

function valueOf(type: string, bytes: Uint8Array, decode: Decode): unknown {
  if ("IBYT".includes(type)) return binaryValueOf(type, bytes);
  const text = decode(bytes).replaceAll("\0", "").trim();
  if (text === "") return null;
  if (type === "L") return /[ty]/i.test(text) ? true : /[fn]/i.test(text) ? false : null;
  if (type === "D")
    return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type !== "N" && type !== "F") return text;
  if (/^\*+$/.test(text)) return null;
  // A long identifier would lose digits as a number.
  return /^-?\d{16,}$/.test(text) || Number.isNaN(Number(text)) ? text : Number(text);
}

/** Visual FoxPro's integers, doubles, currency and timestamps. */
function binaryValueOf(type: string, bytes: Uint8Array): unknown {
  if (bytes.length !== (type === "I" ? 4 : 8)) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (type === "B") return view.getFloat64(0, true);
  if (type === "Y") return Number(view.getBigInt64(0, true)) / 1e4;
  const whole = view.getInt32(0, true);
  if (type === "I") return whole;
  if (whole === 0) return null;
  return new Date((whole - JULIAN_DAY_OF_1970) * 86_400_000 + view.getInt32(4, true));
}

/** With no encoding, text is UTF-8 where that is valid and Windows-1252 elsewhere. */
function decoderFor(name: string, encoding: string | undefined, warnings: Warning[]): Decode {
  // Without `stream`, some versions of Node take Windows-1252 for ISO 8859-1.
  const stated = new TextDecoder(encoding ?? "windows-1252");
  const decodeStated: Decode = (bytes) => stated.decode(bytes, { stream: true }) + stated.decode();
  if (encoding) return decodeStated;
  const utf8 = new TextDecoder();
  return (bytes) => {
    const text = utf8.decode(bytes);
    if (!text.includes("\ufffd")) return text;
    const legacy = decodeStated(bytes);
    if (warnings.length > 0) return legacy;
    warnings.push(
      createWarning(
        `${nameOf({ name })} is not UTF-8, so it was read as Latin-1 (Windows-1252). ` +
          `If ${quote(legacy.trim())} looks wrong, name the encoding with --encoding or in a .cpg file.`,
        { code: "guessed", option: "encoding", file: name },
      ),
    );
    return legacy;
  };
}
