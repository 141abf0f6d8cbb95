import { InputError } from "@slowvary/problem";
import { nameOf } from "../table.js";

/** Bytes from anywhere: a file, standard input or a download. The format is told from the content. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** Called once. */
  stream(): AsyncIterable<Uint8Array>;
  /** With these two, a Parquet file is read a row group at a time. */
  readonly size?: number;
  readonly readRange?: (start: number, end: number) => Promise<ArrayBuffer>;
  /** The file of the same name with another extension, such as a shapefile's "dbf". */
  readonly beside?: (extension: string) => ByteSource | undefined;
}

/** Turns a path into a file. It differs between Node and browsers. */
export type OpenPath = (path: string) => ByteSource;

export function isFile(value: unknown): value is Blob | ByteSource {
  return typeof (value as Partial<ByteSource> | null | undefined)?.stream === "function";
}

export function sourceOf(file: Blob | ByteSource): ByteSource {
  if (!(file instanceof Blob)) return file;
  return {
    name: (file as Partial<File>).name ?? "the file",
    size: file.size,
    stream: () => chunksOf(file.stream()),
    readRange: (start, end) => file.slice(start, end).arrayBuffer(),
  };
}

/** Not every browser can iterate over a stream. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) all.set(chunk, (at += chunk.length) - chunk.length);
  return all;
}

/** Looks at the first items of a stream, until their sizes reach `enough`, without losing them. */
export async function peek<Item>(
  stream: AsyncIterable<Item> | Iterable<Item>,
  sizeOf: (item: Item) => number,
  enough: number,
): Promise<{ head: Item[]; all: AsyncGenerator<Item> }> {
  const iterator =
    Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
  const held: Item[] = [];
  for (let size = 0; size < enough;) {
    const next = await iterator.next();
    if (next.done) break;
    held.push(next.value);
    size += sizeOf(next.value);
  }
  async function* all(): AsyncGenerator<Item> {
    try {
      while (held.length > 0) yield held.shift()!;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
        yield next.value;
      }
    } finally {
      await iterator.return?.();
    }
  }
  return { head: [...held], all: all() };
}

/** A file that came out of a gzip or zip file. */
export interface Unpacked extends ByteSource {
  /** The bytes that it took there, as far as it has been read. */
  readonly packedSize?: () => number;
}

/** Formats that cannot be streamed are held whole, up to this many bytes. */
const LARGEST_WHOLE_FILE = 500e6;
/** Real tables shrink some ten times. What shrinks more than `ratio` times has a lower limit. */
const DENSE = { ratio: 100, limit: 50e6 };

/** Refuses `size` bytes that are to be held whole, and were `packed` bytes in the file. */
export function checkWholeSize(
  file: Pick<ByteSource, "name">,
  size: number,
  packed = size,
  limit = LARGEST_WHOLE_FILE,
): void {
  const isDense = size > DENSE.limit && size > DENSE.ratio * packed;
  if (size <= limit && !isDense) return;
  const excess = isDense
    ? `unpacks to more than ${DENSE.limit / 1e6} MB and ${DENSE.ratio} times its size`
    : `${packed < size ? "unpacks to more" : "is larger"} than ${limit / 1e6} MB`;
  throw new InputError(
    `${nameOf(file)} ${excess}, the limit for a format that is read whole. ` +
      "Save it as CSV, which has no limit.",
    { code: "too-large", file: file.name },
  );
}

/** All the chunks of a file whose format has to be read whole. */
export async function collect<Chunk extends { readonly length: number }>(
  file: Pick<Unpacked, "name" | "size" | "packedSize">,
  chunks: AsyncIterable<Chunk>,
  limit = LARGEST_WHOLE_FILE,
): Promise<Chunk[]> {
  const all: Chunk[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    all.push(chunk);
    size += chunk.length;
    checkWholeSize(file, Math.max(file.size ?? 0, size), file.packedSize?.(), limit);
  }
  return all;
}

export async function bytesOf(
  file: Unpacked,
  chunks = file.stream(),
): Promise<Uint8Array<ArrayBuffer>> {
  return concatenate(await collect(file, chunks));
}

export interface RandomAccess {
  readonly byteLength: number;
  slice(start: number, end?: number): ArrayBuffer | Promise<ArrayBuffer>;
}

/** A file to be read out of order: in place, or else from its chunks, held whole. */
export async function randomAccess(
  file: Unpacked,
  chunks: AsyncGenerator<Uint8Array>,
): Promise<RandomAccess> {
  const { size, readRange } = file;
  if (size === undefined || !readRange) return (await bytesOf(file, chunks)).buffer;
  await chunks.next().then(() => chunks.return(undefined));
  const slice = (start: number, end = size): Promise<ArrayBuffer> =>
    readRange(Math.min(start, size), Math.min(end, size));
  return { byteLength: size, slice };
}

/** The error for a file that `fault` describes. An InputError as its cause says more, and stands. */
export function unreadable(name: string, fault: string, cause?: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError(`${nameOf({ name })} ${fault}`, {
    code: "unreadable-file",
    file: name,
    cause,
  });
}

export const lengthOf = ({ length }: { readonly length: number }): number => length;
