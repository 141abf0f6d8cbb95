import { InputError, quote } from "@slowvary/problem";
import { concatenate, lengthOf, peek } from "./file.js";

export function checkEncoding(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw new InputError(
      `encoding must be a name such as "utf-8", "windows-1251" or "shift_jis", but is ${quote(encoding)}.`,
      { code: "bad-option", option: "encoding" },
    );
  }
}

/** UTF-16 shows in its byte-order mark, or in the zero byte of each ASCII letter. */
export function wideEncodingOf(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  head.forEach((byte, k) => (zeros[k % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length / 5 + 4 * zeros[0]) return "utf-16le";
  return zeros[0] > head.length / 5 + 4 * zeros[1] ? "utf-16be" : undefined;
}

/** The bytes again, with `fallback` as their encoding if the first few megabytes are not UTF-8. */
export async function orFallback(
  chunks: AsyncIterable<Uint8Array>,
  fallback: string | undefined,
): Promise<{ bytes: AsyncIterable<Uint8Array>; encoding?: string }> {
  // Text in UTF-16 would have shown itself, and UTF-8 is what failed.
  if (!fallback || fallback.startsWith("utf-")) return { bytes: chunks };
  const { head, all } = await peek(chunks, lengthOf, 4e6);
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(concatenate(head), { stream: true });
    return { bytes: all };
  } catch {
    return { bytes: all, encoding: fallback };
  }
}

/** Decodes a stream. With no encoding, it is UTF-8 where that is valid and Windows-1252 elsewhere. */
export async function* decode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
  onLegacy: (example: string) => void,
): AsyncGenerator<string> {
  if (encoding) {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
    return;
  }
  const decodeWhole = lenientDecoder(onLegacy);
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? concatenate([rest, chunk]) : chunk;
    const end = lastBoundary(bytes);
    rest = bytes.slice(end);
    yield decodeWhole(bytes.subarray(0, end));
  }
  yield decodeWhole(rest);
}

/** Where the bytes can be cut without splitting a UTF-8 character. */
function lastBoundary(bytes: Uint8Array): number {
  for (let k = bytes.length - 1; k >= Math.max(0, bytes.length - 3) && bytes[k] >= 0x80; k--) {
    if (bytes[k] >= 0xc0) return k;
  }
  return bytes.length;
}

function lenientDecoder(onLegacy: (example: string) => void): (bytes: Uint8Array) => string {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  const legacy = new TextDecoder("windows-1252");
  // Without `stream`, some versions of Node take Windows-1252 for ISO 8859-1 and lose the euro.
  const decodeLegacy = (bytes: Uint8Array): string => legacy.decode(bytes, { stream: true });
  const decodeStrictly = (bytes: Uint8Array): string | undefined => {
    try {
      return utf8.decode(bytes);
    } catch {
      return undefined;
    }
  };
  let reported = false;

  return (bytes) =>
    decodeStrictly(bytes) ??
    // One character a byte, so a word's place in the text is its place in the bytes.
    decodeLegacy(bytes).replace(/\w{0,20}[\u0080-\uffff]+/g, (word, at: number) => {
      const run = bytes.subarray(at, at + word.length);
      const strict = run.some((byte) => (byte & 0xc0) === 0x80) ? decodeStrictly(run) : undefined;
      if (strict === undefined && !reported) onLegacy(word);
      reported ||= strict === undefined;
      return strict ?? word;
    });
}
