import { InputError } from "@slowvary/problem";
import { nameOf } from "../table.js";
import { unreadable, type Unpacked } from "./file.js";

/** The part of Node's zlib that is used. It is asked for at run time, since browsers have none. */
interface Zlib {
  createGunzip(options: { chunkSize: number }): NativeGunzip;
}

interface NativeGunzip {
  readonly bytesWritten: number;
  write(bytes: Uint8Array, done: (error: unknown) => void): void;
  end(): void;
  destroy(error?: Error): void;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterable<Uint8Array>;
}

/** The most bytes of blank lines in a row. A few megabytes can unpack to hours of them. */
const LONGEST_BLANK = 10e6;
const BLANK_BYTES = new Set(Array.from('\0\t\n\r ,;|"', (mark) => mark.charCodeAt(0)));

/** Passes unpacked bytes on, unless they are blank without end. */
export async function* withContent(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let blank = 0;
  for await (const chunk of chunks) {
    blank = chunk.every((byte) => BLANK_BYTES.has(byte)) ? blank + chunk.length : 0;
    if (blank > LONGEST_BLANK) {
      throw new InputError(
        `${nameOf({ name })} unpacks to more than ${LONGEST_BLANK / 1e6} MB of blanks in a row, ` +
          "which is the limit. If it is a table, unpack it first.",
        { code: "too-large", file: name },
      );
    }
    yield chunk;
  }
}

/** The content of a gzip file, which may have several members and be padded with zeros. */
export function gunzipped(file: Unpacked, chunks: AsyncIterable<Uint8Array>): Unpacked {
  const { name } = file;
  let packed = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  async function* stream(): AsyncGenerator<Uint8Array> {
    try {
      yield* withContent(name, gunzip(counted()));
    } catch (cause) {
      throw unreadable(name, "is a damaged or incomplete gzip file.", cause);
    }
  }
  return { name, stream, packedSize: file.packedSize ?? (() => packed) };
}

/** DecompressionStream will not do: by its standard, it refuses whatever follows the first member. */
export async function* gunzip(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) yield* gunzipNatively(zlib, chunks);
  else yield* (await import("./gzip-portable.js")).gunzipPortably(chunks);
}

/** zlib stops at padding, so it is started again for any members after that. */
async function* gunzipNatively(
  zlib: Zlib,
  chunks: AsyncGenerator<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const next = async (): Promise<Uint8Array | undefined> => (await chunks.next()).value;
  /** Gives back the bytes that the stream did not take. */
  async function feed(stream: NativeGunzip, first: Uint8Array): Promise<Uint8Array | undefined> {
    let fed = 0;
    for (let chunk: typeof first | undefined = first; chunk; chunk = await next()) {
      const bytes = chunk;
      await new Promise((resolve) => stream.write(bytes, resolve));
      fed += bytes.length;
      if (stream.bytesWritten < fed) return bytes.subarray(stream.bytesWritten - fed);
    }
    stream.end();
    return undefined;
  }
  try {
    for (let rest = await next(); rest;) {
      const start = rest.findIndex((byte) => byte !== 0);
      if (start < 0) {
        rest = await next();
        continue;
      }
      // As for gzip itself, what follows the padding is ignored unless it is a member.
      if (rest[start] !== 0x1f) return;
      const stream = zlib.createGunzip({ chunkSize: 65_536 });
      const feeding = feed(stream, rest.subarray(start));
      feeding.catch((error: Error) => stream.destroy(error));
      yield* stream.iterator({ destroyOnReturn: false });
      rest = await feeding;
      stream.destroy();
    }
  } finally {
    // Not awaited, since a pipe may never answer.
    chunks.return(undefined).catch(() => undefined);
  }
}
