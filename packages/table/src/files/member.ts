import { InputError, quote, quoteList } from "@slowvary/problem";
import { indexOfName } from "../names.js";
import { nameOf } from "../table.js";
import { unreadable } from "./file.js";
import type { Archive, Member } from "./zip.js";

/** Documents that are zip archives too, by a file in them. */
const DOCUMENTS: [RegExp, string][] = [
  [/^xl\/workbook\.bin$/, "an .xlsb workbook"],
  [/^META-INF\/manifest\.xml$/, "an OpenDocument file"],
  [/^Index\/.*\.iwa$/, "an Apple Numbers file"],
  [/^word\/document\.xml$/, "a Word document"],
  [/^ppt\/presentation\.xml$/, "a PowerPoint file"],
  [/^doc\.kml$/, "a KMZ file"],
  [/\.gdbtable$/, "a file geodatabase"],
  [/\.npy$/, "a NumPy archive"],
];

const HIDDEN = /(^|\/)(__MACOSX\/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)/;
const ABOUT = /(^|[^a-z])(read.?me|licen[cs]e|metadata|codebook|datapackage|version)[^/]*$/i;
/** The first of these that any file fits says which files may be meant. */
const LIKELY = [
  /\.(shp|csv|tsv|xls[xm]|parquet|(geo|topo|nd)?jsonl?|gal|gwt)(\.gz)?$/i,
  /\.(dbf|txt|tab|data?|zip|gz)$/i,
  /./,
];

function candidatesIn({ members }: Archive): Member[] {
  const visible = members.filter(({ path }) => !HIDDEN.test(path));
  const data = visible.filter(({ path }) => !ABOUT.test(path));
  const groups = [data, visible].flatMap((group) =>
    LIKELY.map((pattern) => group.filter(({ path }) => pattern.test(path))),
  );
  return groups.find((group) => group.length > 0) ?? [];
}

/** The one table or map in an archive, or the one that `sheet` names, which then is spent. */
export function memberOf(archive: Archive, sheet?: string): { member: Member; sheet?: string } {
  const { name, members } = archive;
  const document = DOCUMENTS.find(([pattern]) => members.some(({ path }) => pattern.test(path)));
  if (document)
    throw unreadable(name, `is ${document[1]}. Save it as CSV, xlsx, Parquet or GeoJSON.`);
  const candidates = candidatesIn(archive);
  if (candidates.length === 0) throw unreadable(name, "is an empty zip archive.");
  const named =
    sheet === undefined
      ? undefined
      : [...candidates, ...members].find((member) => isCalled(member, sheet));
  if (named) return { member: named };
  if (candidates.length === 1) return { member: candidates[0], sheet };
  const paths = quoteList(candidates.map(({ path }) => path));
  throw new InputError(
    sheet === undefined
      ? `${nameOf(archive)} holds several files: ${paths}. Unpack it, or for the table, pick one with --sheet.`
      : `There is no file ${quote(sheet)} in ${nameOf(archive)}. The files are ${paths}.`,
    { code: sheet === undefined ? "unreadable-file" : "unknown-name", option: "sheet", file: name },
  );
}

function isCalled({ path }: Member, name: string): boolean {
  const base = path.replace(/.*\//, "");
  return [path, base, base.replace(/\.[^.]*$/, "")].some((own) => indexOfName([own], name) === 0);
}
