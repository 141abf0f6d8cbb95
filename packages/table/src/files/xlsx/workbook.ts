import type { Archive, Member } from "../zip.js";
import { forEachElement, notAWorkbook, readXml, TextGatherer, unescaped } from "./xml.js";

export interface Sheet {
  readonly name: string;
  readonly part: Member;
  readonly hidden: boolean;
}

export interface NumberFormat {
  readonly id: number;
  /** Such as "yyyy-mm-dd". A built-in format has none. */
  readonly code?: string;
}

export interface Workbook {
  /** Those with cells, and not charts. */
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** Of each style. */
  readonly formats: readonly NumberFormat[];
  /** "1" or "true" if dates count from 1904. */
  readonly date1904?: string;
}

function mainPartOf({ members }: Archive): Member | undefined {
  return members.find(({ path }) => /^(xl\/)?workbook\d*\.xml$/i.test(path));
}

export function isWorkbook(archive: Archive): boolean {
  return mainPartOf(archive) !== undefined;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = mainPartOf(archive)!;
  const related = await relationsOf(archive, main);
  const partOf = (type: string): Member | undefined =>
    related.find((relation) => relation.type === type)?.part ?? archive.find(`xl/${type}.xml`);
  const sheets: Sheet[] = [];
  let date1904: string | undefined;
  await forEachElement(main, (tag, attribute) => {
    if (tag === "workbookPr") date1904 ??= attribute("date1904");
    if (tag !== "sheet") return;
    const { type, part } = related.find(({ id }) => id === attribute("id")) ?? {};
    if (type !== "worksheet" || !part) return;
    const hidden = /hidden/i.test(attribute("state") ?? "");
    sheets.push({ name: unescaped(attribute("name") ?? ""), part, hidden });
  });
  if (sheets.length === 0) throw notAWorkbook(archive.name);
  const strings = await stringsOf(partOf("sharedStrings"));
  return { sheets, strings, formats: await formatsOf(partOf("styles")), date1904 };
}

interface Relation {
  readonly id?: string;
  readonly type?: string;
  readonly part?: Member;
}

async function relationsOf(archive: Archive, { path }: Member): Promise<Relation[]> {
  const relations: Relation[] = [];
  await forEachElement(archive.find(path.replace(/[^/]*$/, "_rels/$&.rels")), (tag, attribute) => {
    if (tag !== "Relationship") return;
    const { pathname } = new URL(attribute("Target")?.replaceAll("\\", "/") ?? "", `zip:/${path}`);
    const part = archive.find(decodeURIComponent(pathname.slice(1)));
    relations.push({ id: attribute("Id"), type: attribute("Type")?.split("/").at(-1), part });
  });
  return relations;
}

async function stringsOf(part: Member | undefined): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = new TextGatherer();
  if (!part) return strings;
  await readXml(part, {
    open: (tag) => gatherer.open(tag),
    text: (text) => gatherer.add(text),
    close(tag) {
      gatherer.close(tag);
      if (tag === "si") strings.push(gatherer.take());
    },
  });
  return strings;
}

async function formatsOf(part: Member | undefined): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const ids = { cellXfs: [] as number[], cellStyleXfs: [] as number[] };
  let section = "";
  await forEachElement(part, (tag, attribute) => {
    if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(tag)) section = tag;
    if (tag === "numFmt" && section === "numFmts") {
      codes.set(Number(attribute("numFmtId")), attribute("formatCode"));
    }
    if (tag === "xf" && (section === "cellXfs" || section === "cellStyleXfs")) {
      const inherited = ids.cellStyleXfs[Number(attribute("xfId"))];
      ids[section].push(Number(attribute("numFmtId") ?? inherited ?? 0));
    }
  });
  return ids.cellXfs.map((id) => ({ id, code: codes.get(id) }));
}
