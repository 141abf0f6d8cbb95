import { createWarning, InputError, quote, quoteList, type Warning } from "@slowvary/problem";
import { indexOfName } from "../names.js";
import { nameOf, type Row, type Table } from "../table.js";
import { frameTable } from "./frame.js";
import { countWanted, HEADER_DEPTH } from "./header.js";

interface Sheet {
  readonly sheet: string;
  readonly data: readonly Row[];
}

/** The named sheet, or else the first with most of the wanted columns. */
export async function xlsxTable(
  name: string,
  bytes: ArrayBuffer,
  wanted: readonly string[],
  sheetName: string | undefined,
): Promise<Table> {
  const sheets = await readSheets(name, bytes);
  const names = sheets.map(({ sheet }) => sheet);
  const scores = sheets.map(({ data }) =>
    Math.max(-1, ...data.slice(0, HEADER_DEPTH).map((row) => countWanted(row, wanted))),
  );
  const best = Math.max(...scores);
  const index = sheetName === undefined ? scores.indexOf(best) : indexOfName(names, sheetName);
  if (index < 0) {
    throw new InputError(
      `There is no sheet ${quote(sheetName)} in ${nameOf({ name })}. The sheets are ${quoteList(names)}.`,
      { code: "unknown-name", option: "sheet", file: name },
    );
  }
  const warnings: Warning[] = [];
  if (sheetName === undefined && scores.lastIndexOf(best) > index) {
    warnings.push(
      createWarning(
        `${nameOf({ name })}: read only the sheet ${quote(names[index])}; --sheet picks another.`,
        { code: "guessed", option: "sheet", file: name },
      ),
    );
  }
  const rows = sheets[index].data;
  return frameTable({ name, warnings }, [{ rows, lines: rows.map((_, r) => r + 1) }], wanted);
}

async function readSheets(name: string, bytes: ArrayBuffer): Promise<Sheet[]> {
  const { default: readXlsx } = await import("read-excel-file/universal");
  try {
    return await readXlsx(bytes);
  } catch (cause) {
    throw new InputError(
      `${nameOf({ name })} is a zip archive, but not a readable xlsx workbook. ` +
        "Unpack it, or save it as xlsx or CSV.",
      { code: "unreadable-file", file: name, cause },
    );
  }
}
