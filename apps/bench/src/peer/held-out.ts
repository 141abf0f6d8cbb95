import { seeded } from "@slowvary/reference";
import { NewRows, readTableOptions, type TableOptions } from "@slowvary/statistics";
import { openPath, openTable, type Row } from "@slowvary/table";
import { encoder, surveyTable, targetReader, type Survey } from "../compare/data/encoding.js";
import { findTiming } from "../compare/data/times.js";

export interface Observation {
  /** As the file holds them. */
  readonly cells: Row;
  readonly vertex: number;
  /** With NaN for a missing number. */
  readonly x: readonly number[];
  readonly y: number;
  readonly weight: number;
  readonly held: boolean;
}

/** The rows that `fit` would use, with a fifth of them held out. */
export interface SplitTable extends Survey {
  readonly columns: readonly string[];
  readonly rows: readonly Observation[];
}

/** Every fifth day in the order of their first rows, or without days a seeded fifth of the rows. */
function heldOut(count: number, days: readonly number[] | undefined): boolean[] {
  const turns = new Map([...new Set(days)].map((day, turn) => [day, turn]));
  const order = days?.map((day) => turns.get(day)!) ?? seeded(1).shuffle([...Array(count).keys()]);
  return order.map((turn) => turn % 5 === 4);
}

export async function splitTable(
  path: string,
  options: TableOptions & { readonly time?: string },
): Promise<SplitTable> {
  const settings = readTableOptions(options);
  const survey = await surveyTable([openPath(path)], settings);
  const { target, labelled, inputs } = survey;
  const wanted = [target, ...(inputs.by ? [inputs.by.column] : [])];
  const table = await openTable(openPath(path), { ...settings, wanted });
  // Without places, a row counts at its own vertex or not at all.
  const reader = new NewRows(table, { ...inputs, places: undefined }, settings);
  const readers = {
    x: encoder(reader, inputs),
    y: targetReader(reader, target),
    vertex: reader.vertices(labelled.labels),
    weight: settings.weights ? reader.numbers(settings.weights, "number") : undefined,
    time: findTiming(table, reader, options.time)?.reader(reader),
  };
  const rows: Omit<Observation, "held">[] = [];
  const days: number[] = [];
  for await (const batch of table.batches) {
    const [X, y] = [readers.x(batch), readers.y(batch)];
    const [weights, times] = [readers.weight?.(batch), readers.time?.(batch)];
    readers.vertex(batch).forEach(({ own, blend }, r) => {
      const weight = weights?.[r] ?? 1;
      if (!own || Number.isNaN(y[r]) || !(weight > 0)) return;
      rows.push({ cells: batch.rows[r], vertex: blend[0].vertex, x: X[r], y: y[r], weight });
      if (times) days.push(Math.floor(times[r]));
    });
  }
  // Under five days, no day would be the fifth.
  const held = heldOut(rows.length, new Set(days).size >= 5 ? days : undefined);
  const { columns } = table;
  return { ...survey, columns, rows: rows.map((row, r) => ({ ...row, held: held[r] })) };
}

/** Against the held-out rows' own mean. A row with no prediction gets the training rows' mean. */
export function heldOutR2({ rows }: SplitTable, predictions: readonly (number | null)[]): number {
  type Term = (row: Observation, r: number) => number;
  const mean = (some: readonly Observation[], term: Term): number =>
    some.reduce((sum, row, r) => sum + row.weight * term(row, r), 0) /
    some.reduce((sum, { weight }) => sum + weight, 0);
  const [test, training] = [true, false].map((side) => rows.filter(({ held }) => held === side));
  const [centre, fallback] = [test, training].map((some) => mean(some, ({ y }) => y));
  const error = mean(test, ({ y }, r) => (y - (predictions[r] ?? fallback)) ** 2);
  return 1 - error / mean(test, ({ y }) => (y - centre) ** 2);
}
