import { createReadStream, existsSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { extname } from "node:path";
import { InputError, printable } from "@slowvary/problem";
import type { ByteSource } from "../files/file.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
  EISDIR: "it is a folder; name the files in it",
};

function unreadable(path: string, cause: unknown): InputError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new InputError(printable(`Cannot read ${path}: ${REASONS[code] ?? message}.`), {
    code: "unreadable-file",
    file: path,
    cause,
  });
}

/** A file on disk. It is opened when it is read, but a wrong path is refused at once. */
export function openPath(path: string): ByteSource {
  async function* stream(): AsyncGenerator<Uint8Array> {
    try {
      yield* createReadStream(path);
    } catch (cause) {
      throw unreadable(path, cause);
    }
  }
  async function readRange(start: number, end: number): Promise<ArrayBuffer> {
    const handle = await open(path);
    try {
      const bytes = new Uint8Array(end - start);
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    } finally {
      await handle.close();
    }
  }
  function beside(extension: string): ByteSource | undefined {
    const stem = path.slice(0, path.length - extname(path).length);
    const found = [extension, extension.toUpperCase()]
      .map((end) => `${stem}.${end}`)
      .find(existsSync);
    return found === undefined ? undefined : openPath(found);
  }
  try {
    const stats = statSync(path);
    // A pipe has no size, and can be read only from start to end.
    return stats.isFile()
      ? { name: path, stream, size: stats.size, readRange, beside }
      : { name: path, stream };
  } catch (cause) {
    throw unreadable(path, cause);
  }
}
