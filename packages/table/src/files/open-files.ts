import { sourceOf, type ByteSource } from "./file.js";

/** The files that one call opens, so that none stays open if the call fails midway. */
export class OpenFiles {
  private readonly iterators: AsyncIterator<Uint8Array>[] = [];

  track(file: Blob | ByteSource): ByteSource {
    const source = sourceOf(file);
    const stream = (): AsyncIterable<Uint8Array> => {
      const iterator = source.stream()[Symbol.asyncIterator]();
      this.iterators.push(iterator);
      return { [Symbol.asyncIterator]: () => iterator };
    };
    const { name = "the file", size } = source;
    const [readRange, beside] = [source.readRange?.bind(source), source.beside?.bind(source)];
    return { name, size, stream, readRange, beside };
  }

  /** Does not wait, since a pipe may never answer. */
  close(): void {
    for (const iterator of this.iterators.splice(0)) iterator.return?.().catch(() => undefined);
  }
}
