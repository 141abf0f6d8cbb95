import type { FileEntry } from "@zip.js/zip.js";
import { chunksOf, unreadable, type RandomAccess, type Unpacked } from "./file.js";
import { gunzip, withContent } from "./gzip.js";

export interface Member extends Unpacked {
  /** Within the archive. */
  readonly path: string;
  readonly size: number;
  readonly packedSize: () => number;
}

export interface Archive {
  readonly name: string;
  readonly members: readonly Member[];
  /** Whatever its letter case. */
  find(path: string): Member | undefined;
}

const DEFLATE = 8;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATE, 0, 0, 0, 0, 0, 0, 0xff);
const DAMAGED =
  "is a damaged or incomplete zip archive, and so not a readable xlsx workbook or zipped table.";

/** Lists an archive's files. Each is unpacked as it is read, and may be read more than once. */
export async function openZip(name: string, file: RandomAccess): Promise<Archive> {
  const entries = await entriesOf(file).catch((cause: unknown) => {
    throw unreadable(name, DAMAGED, cause);
  });
  const find = (path: string): Member | undefined =>
    members.find((member) => member.path.toLowerCase() === path.toLowerCase());
  const members = entries.map((entry): Member => {
    const path = entry.filename.replaceAll("\\", "/").replace(/^\//, "");
    async function* stream(): AsyncGenerator<Uint8Array> {
      if (entry.encrypted) throw unreadable(name, "has a password. Unpack it first.");
      try {
        yield* withContent(name, unpack(entry));
      } catch (cause) {
        throw unreadable(name, DAMAGED, cause);
      }
    }
    return {
      name,
      path,
      stream,
      size: entry.uncompressedSize,
      packedSize: () => entry.compressedSize,
      beside: (extension) => find(path.replace(/[^.]*$/, extension)),
    };
  });
  return { name, members, find };
}

async function entriesOf(file: RandomAccess): Promise<FileEntry[]> {
  const { Reader, ZipReader } = await import("@zip.js/zip.js");
  class RangeReader extends Reader<RandomAccess> {
    override size = file.byteLength;
    override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
      return new Uint8Array(await file.slice(start, start + length));
    }
  }
  const entries = await new ZipReader(new RangeReader(file), {
    useWebWorkers: false,
    strictness: "tolerant",
  }).getEntries();
  return entries.filter((entry) => !entry.directory);
}

async function* unpack(entry: FileEntry): AsyncGenerator<Uint8Array> {
  let size = 0;
  const isDeflated = entry.compressionMethod === DEFLATE;
  for await (const chunk of isDeflated ? gunzip(asGzip(entry)) : dataOf(entry, false)) {
    // The limits go by the stated size.
    if ((size += chunk.length) > entry.uncompressedSize) throw new Error("The size is wrong.");
    yield chunk;
  }
}

/** Our gunzip waits for its reader, where Node's DecompressionStream takes in all it is given. */
async function* asGzip(entry: FileEntry): AsyncGenerator<Uint8Array> {
  yield GZIP_HEADER;
  yield* dataOf(entry, true);
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, entry.crc32 ?? 0, true);
  trailer.setUint32(4, entry.uncompressedSize, true);
  yield new Uint8Array(trailer.buffer);
}

async function* dataOf(entry: FileEntry, passThrough: boolean): AsyncGenerator<Uint8Array> {
  let fail: (error: unknown) => void = () => undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  const writing = entry.getData(writable, { passThrough, checkCrc32: !passThrough });
  writing.catch(fail);
  yield* chunksOf(readable);
  await writing;
}
