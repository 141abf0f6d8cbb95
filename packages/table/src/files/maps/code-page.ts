import { bytesOf, type ByteSource } from "../file.js";

/** By a dBase header's "language driver". Latin-1 is left out, since UTF-8 files often claim it. */
const DRIVERS = new Map([
  [0x13, "932"],
  [0x26, "866"],
  [0x4d, "936"],
  [0x4e, "949"],
  [0x4f, "950"],
  [0x50, "874"],
  [0x65, "866"],
  [0x78, "950"],
  [0x79, "949"],
  [0x7a, "936"],
  [0x7b, "932"],
  [0x7c, "874"],
  [0x7d, "1255"],
  [0x7e, "1256"],
  [0xc8, "1250"],
  [0xc9, "1251"],
  [0xca, "1254"],
  [0xcb, "1253"],
  [0xcc, "1257"],
]);

const NAMES = new Map([
  ["866", "ibm866"],
  ["932", "shift_jis"],
  ["936", "gbk"],
  ["949", "euc-kr"],
  ["950", "big5"],
  ["65001", "utf-8"],
]);

/** The text of the file beside this one with that extension. */
export async function textBeside(file: ByteSource, extension: string): Promise<string | undefined> {
  const other = file.beside?.(extension);
  return other && new TextDecoder().decode(await bytesOf(other)).trim();
}

/** The encoding that a dBase table's .cpg file or else its header states, if it is a known one. */
export async function codePageOf(file: ByteSource, driver: number): Promise<string | undefined> {
  const stated = (await textBeside(file, "cpg")) || DRIVERS.get(driver);
  if (stated === undefined) return undefined;
  const page = stated.replace(/^(ansi|oem|cp|windows|iso)[-_ ]*/i, "");
  const label = /^8859/.test(page)
    ? page.replace(/^8859[-_]?/, "iso-8859-")
    : (NAMES.get(page) ?? (/^\d+$/.test(page) ? `windows-${page}` : stated));
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
