import type { Batch, Row, Table } from "../table.js";
import { peek } from "./file.js";

/** Asks once about each row, in order. A batch that loses none is not copied. */
export function keepRows(batch: Batch, keeps: (row: Row, line: number) => boolean): Batch {
  const { rows, lines } = batch;
  const lost = new Set<number>();
  for (let r = 0; r < rows.length; r++) if (!keeps(rows[r], lines[r])) lost.add(r);
  if (lost.size === 0) return batch;
  const isKept = (_: unknown, r: number): boolean => !lost.has(r);
  return { rows: rows.filter(isKept), lines: lines.filter(isKept) };
}

/** The first `count` rows, and all the batches, which repeat them. */
export async function peekRows(
  batches: Table["batches"],
  count: number,
): Promise<{ top: Batch; all: AsyncGenerator<Batch> }> {
  const { head, all } = await peek(batches, ({ rows }) => rows.length, count);
  const rows = head.flatMap((batch) => batch.rows.slice(0, count)).slice(0, count);
  const lines = head.flatMap((batch) => batch.lines.slice(0, count)).slice(0, count);
  return { top: { rows, lines }, all };
}

/** Rows that are all in memory, numbered from 1. */
export function gridOf(rows: readonly Row[]): Batch[] {
  return [{ rows, lines: rows.map((_, r) => r + 1) }];
}
