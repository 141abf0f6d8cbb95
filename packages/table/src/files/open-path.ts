import { InputError, quote } from "@slowvary/problem";
import type { ByteSource } from "./file.js";

/** A file on disk. Under Node, the package's `node` export condition replaces this function. */
export function openPath(path: string): ByteSource {
  throw new InputError(
    `Cannot read ${quote(path)}: paths work in Node only. Pass a File or a Blob.`,
    { code: "unreadable-file", file: path },
  );
}
