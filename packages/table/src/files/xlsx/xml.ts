import { wideEncodingOf } from "../decode.js";
import { checkWholeSize, unreadable } from "../file.js";
import type { Member } from "../zip.js";

/** An attribute's value by its name, without any namespace. */
export type Attributes = (name: string) => string | undefined;

export interface XmlListener {
  open?(tag: string, attribute: Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
  /** With this, only the beginning is read, until it says so. */
  hasEnough?(): boolean;
}

/** The parser goes over an unfinished tag or text again with each chunk. */
const LONGEST_TOKEN = 5e6;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams a part of a workbook past a listener. */
export async function readXml(part: Member, listener: XmlListener): Promise<void> {
  if (!listener.hasEnough) checkWholeSize(part, part.size, part.packedSize());
  const { Parser } = await import("saxen");
  let [size, sinceTag] = [0, 0];
  const parser = new Parser()
    .on("openTag", (tag, attributes, decode) => {
      sinceTag = 0;
      listener.open?.(localName(tag), (name) => {
        const all = attributes();
        // Only a relationship's id has a prefix.
        const key = name === "id" ? Object.keys(all).find((own) => localName(own) === name) : name;
        const value = all[key ?? name];
        return value?.includes("&") ? decode(value) : value;
      });
    })
    .on("closeTag", (tag) => listener.close?.(localName(tag)))
    .on("text", (text, decode) => listener.text?.(text.includes("&") ? decode(text) : text))
    .on("cdata", (text) => listener.text?.(text));
  try {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of part.stream()) {
      decoder ??= new TextDecoder(wideEncodingOf(chunk.subarray(0, 1024)));
      if ((sinceTag += chunk.length) > LONGEST_TOKEN + chunk.length)
        throw new Error("A text is too long.");
      parser.write(decoder.decode(chunk, { stream: true }));
      if (listener.hasEnough?.()) return;
      checkWholeSize(part, (size += chunk.length), part.packedSize());
    }
    parser.end();
  } catch (cause) {
    throw notAWorkbook(part.name, cause);
  }
}

export function notAWorkbook(name: string, cause?: unknown): Error {
  return unreadable(name, "is not a readable xlsx workbook. Save it again, as xlsx or CSV.", cause);
}

/** Calls `visit` with each element of a part, if there is such a part. */
export async function forEachElement(
  part: Member | undefined,
  visit: (tag: string, attribute: Attributes) => void,
): Promise<void> {
  if (part) await readXml(part, { open: visit });
}

/** Gathers the text of a string or a cell: all its runs, but not their phonetic guides. */
export class TextGatherer {
  private gathered = "";
  private inText = false;
  private inGuide = false;

  open(tag: string): void {
    if (tag === "rPh") this.inGuide = true;
    this.inText = (tag === "t" || tag === "v") && !this.inGuide;
    // A cell may hold its text twice, as a value and inline.
    if (tag === "is") this.gathered = "";
  }

  close(tag: string): void {
    if (tag === "rPh") this.inGuide = false;
    this.inText = false;
  }

  add(text: string): void {
    if (this.inText) this.gathered += text;
  }

  take(): string {
    const text = unescaped(this.gathered).trim();
    this.gathered = "";
    return text;
  }
}

/** Characters that XML forbids are written like _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
