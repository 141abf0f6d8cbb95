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
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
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

export async function* gunzip(
  file: ByteSource,
  chunks: AsyncGenerator<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  let failure: unknown;
  let wanted = Promise.resolve();
  let resume = (): void => undefined;
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks) {
      await writer.write(chunk as Uint8Array<ArrayBuffer>);
      await wanted;
    }
    await writer.close();
  };
  feed().catch((error: unknown) => {
    if (error instanceof InputError) failure = error;
    return writer.abort(error).catch(() => undefined);
  });
  try {
    for await (const chunk of chunksOf(readable)) {
      // Node's stream takes in whatever it is given, so the feed waits while a chunk is in use.
      wanted = new Promise((resolve) => (resume = resolve));
      yield chunk;
      resume();
    }
  } catch (cause) {
    throw (
      failure ??
      new InputError(`${nameOf(file)} is a damaged or incomplete gzip file.`, {
        code: "unreadable-file",
        file: file.name,
        cause,
      })
    );
  } finally {
    resume();
  }
}

/** Formats that cannot be streamed are held whole, up to this many bytes. */
const LARGEST_WHOLE_FILE = 500e6;

/** All the chunks of a file whose format has to be read whole. */
export async function collect<Chunk extends { readonly length: number }>(
  file: Pick<ByteSource, "name" | "size">,
  chunks: AsyncIterable<Chunk>,
  limit = LARGEST_WHOLE_FILE,
): Promise<Chunk[]> {
  const all: Chunk[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    all.push(chunk);
    if (Math.max(file.size ?? 0, (size += chunk.length)) <= limit) continue;
    throw new InputError(
      `${nameOf(file)} is larger than ${limit / 1e6} MB, the limit for a format that is read whole. ` +
        "Save it as CSV, which has no limit.",
      { code: "too-large", file: file.name },
    );
  }
  return all;
}

export const lengthOf = ({ length }: { readonly length: number }): number => length;
