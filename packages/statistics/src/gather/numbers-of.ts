import { quote } from "@slowvary/problem";
import { CellError, forEachCell, judgeColumn, NumberReader } from "@slowvary/table";
import type { Batch, NumberSpelling, TableHead } from "@slowvary/table";

export type ReadNumbers = (batch: Batch) => Float64Array;

/** A column that must hold numbers, or with `booleans` may hold yes and no. NaN is an empty cell. */
export function numbersOf(
  table: TableHead,
  column: number,
  spelling: NumberSpelling,
  booleans = false,
): ReadNumbers {
  const cells = table.sample.slice(0, 1000).map((row) => row[column]);
  const binary = booleans && judgeColumn(cells, spelling.missing).kind === "boolean";
  const reader = new NumberReader(table, column, spelling, binary);
  return (batch) => {
    const values = new Float64Array(batch.rows.length);
    forEachCell(table, batch, column, (cell, r) => (values[r] = reader.require(cell)));
    return values;
  };
}

export function weightsOf(table: TableHead, column: number, spelling: NumberSpelling): ReadNumbers {
  return refusing(
    table,
    column,
    spelling,
    (value) => value < 0,
    "a weight must be 0 or more",
    "weights",
  );
}

export function exposuresOf(
  table: TableHead,
  column: number,
  spelling: NumberSpelling,
): ReadNumbers {
  return refusing(
    table,
    column,
    spelling,
    (value) => value <= 0,
    "an exposure must be above 0",
    "exposure",
  );
}

function refusing(
  table: TableHead,
  column: number,
  spelling: NumberSpelling,
  isWrong: (value: number) => boolean,
  rule: string,
  option: string,
): ReadNumbers {
  const read = numbersOf(table, column, spelling);
  return (batch) => {
    const values = read(batch);
    forEachCell(table, batch, column, (cell, r) => {
      if (!isWrong(values[r])) return;
      const concern = { code: "out-of-range", option, cell: String(cell) } as const;
      throw new CellError(`${rule}, but is ${quote(cell)}.`, concern);
    });
    return values;
  };
}
