import { counted, LIMITS, type InputError } from "@slowvary/problem";
import { errorAt, type Batch, type Row } from "../table.js";

export const LONGEST_ROW = 16 * LIMITS.cell;
export const LINE_END = /\r\n?|\n/;

export function rowTooLong(file: { readonly name?: string }, line: number): InputError {
  const message = `the row is longer than ${counted(LONGEST_ROW, "character")}, which is the limit.`;
  return errorAt(file, line, undefined, message, { code: "too-large" });
}

/** A row for every line of a text, a chunk at a time. */
export async function* rowsByLine(
  file: { readonly name?: string },
  chunks: AsyncIterable<string>,
  rowOf: (text: string, line: number) => Row,
): AsyncGenerator<Batch> {
  let pending = "";
  let line = 0;
  let endedInReturn = false;
  function batchOf(texts: readonly string[]): Batch {
    const lines = texts.map(() => ++line);
    return { rows: texts.map((text, r) => rowOf(text, lines[r])), lines };
  }
  for await (const chunk of chunks) {
    if (chunk === "") continue;
    const texts = chunk.slice(endedInReturn && chunk[0] === "\n" ? 1 : 0).split(LINE_END);
    endedInReturn = chunk.endsWith("\r");
    texts[0] = pending + texts[0];
    pending = texts.pop()!;
    yield batchOf(texts);
    if (pending.length > LONGEST_ROW) throw rowTooLong(file, line + 1);
  }
  yield batchOf([pending]);
}
