import { createWarning, InputError, quote, quoteList, type Warning } from "@slowvary/problem";
import { indexOfName } from "../names.js";
import { RULES } from "../rules.js";
import { nameOf, type Table } from "../table.js";
import type { OpenOptions } from "./content.js";
import { randomAccess, sourceOf, peek, lengthOf } from "./file.js";
import { frameTable } from "./frame.js";
import { countWanted, HEADER_DEPTH } from "./header.js";
import { cellReader, type ReadCell } from "./xlsx/cells.js";
import { rowsOf } from "./xlsx/grid.js";
import { readCells } from "./xlsx/sheet.js";
import { isWorkbook, readWorkbook, type Sheet } from "./xlsx/workbook.js";
import { openZip, type Archive } from "./zip.js";

/** The named sheet, or else the first with most of the wanted columns. */
export async function xlsxTable(archive: Archive, options: OpenOptions): Promise<Table> {
  const { name } = archive;
  const { rules } = options;
  const workbook = await readWorkbook(archive);
  const readCell = cellReader(workbook, rules);
  const [sheet, rival] =
    options.sheet === undefined
      ? await bestSheets(workbook.sheets, readCell, options)
      : [namedSheet(name, workbook.sheets, options.sheet)];
  const warnings: Warning[] = [];
  if (rival) {
    warnings.push(
      createWarning(
        `${nameOf({ name })}: read only the sheet ${quote(sheet.name)}; --sheet picks another.`,
        { code: "guessed", option: "sheet", file: name },
      ),
    );
  }
  const cells = await readCells(sheet.part, readCell);
  const grid = rowsOf(name, rules === RULES.first ? { ...cells, merges: [] } : cells);
  return frameTable({ name, warnings }, grid, options);
}

function namedSheet(file: string, sheets: readonly Sheet[], name: string): Sheet {
  const names = sheets.map((sheet) => sheet.name);
  const index = indexOfName(names, name);
  if (index >= 0) return sheets[index];
  throw new InputError(
    `There is no sheet ${quote(name)} in ${nameOf({ name: file })}. The sheets are ${quoteList(names)}.`,
    { code: "unknown-name", option: "sheet", file },
  );
}

/** The sheets whose first rows have most of the wanted names, with hidden ones last. */
async function bestSheets(
  sheets: readonly Sheet[],
  readCell: ReadCell,
  { wanted = [], rules }: OpenOptions,
): Promise<readonly Sheet[]> {
  if (sheets.length === 1) return sheets;
  const scores: number[] = [];
  for (const { part } of sheets) {
    const { ends, values } = await readCells(part, readCell, HEADER_DEPTH);
    const rows = ends.slice(0, HEADER_DEPTH).map((end, r) => values.slice(ends[r - 1] ?? 0, end));
    scores.push(Math.max(-1, ...rows.map((row) => countWanted(row, wanted))));
  }
  const best = sheets.filter((_, s) => scores[s] === Math.max(...scores));
  return rules === RULES.first ? best : best.sort((a, b) => Number(a.hidden) - Number(b.hidden));
}

/** The names of a workbook's sheets of cells. Nothing for any other file. */
export async function sheetNames(file: Blob): Promise<string[] | undefined> {
  const source = sourceOf(file);
  const { all } = await peek(source.stream(), lengthOf, 1);
  const archive = await openZip(source.name, await randomAccess(source, all)).catch(
    () => undefined,
  );
  if (!archive || !isWorkbook(archive)) return undefined;
  return (await readWorkbook(archive)).sheets.map(({ name }) => name);
}
