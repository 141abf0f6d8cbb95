import { counted, messagesOf, quoteList } from "@slowvary/problem";
import { NewRows, readTableOptions, type TableOptions } from "@slowvary/statistics";
import { openPath, openTable, type Batch, type ByteSource } from "@slowvary/table";
import { encoder, surveyTable, targetReader } from "./encoding.js";
import type { Observations } from "./panel.js";
import { findTiming, type Timing } from "./times.js";

export interface TableChoices extends Omit<TableOptions, "weights" | "include"> {
  /** The column of dates or numbers that orders the rows. Default: the first of dates. */
  readonly time?: string;
  /** "forward" without a time takes the rows' order for one; "random" ignores any time. */
  readonly split?: "forward" | "random";
}

export interface TableObservations extends Observations {
  readonly vertices: readonly { X: number[][]; y: number[]; times?: number[] }[];
  readonly labels: readonly string[];
}

/**
 * Reads files as `fit` does, but keeps their rows. The vertices, the graph and the levels of text
 * come from all the rows, and use no value of the target. Missing numbers stay missing.
 */
export async function loadTable(
  paths: readonly string[],
  { time, split, ...options }: TableChoices,
): Promise<TableObservations> {
  const settings = readTableOptions(options);
  const files = await Promise.all(paths.map(held));
  const { target, warnings, labelled, ...survey } = await surveyTable(files, settings);
  // Without places, a row counts at its own vertex or not at all.
  const inputs = { ...survey.inputs, places: undefined };

  const vertices = labelled.labels.map(() => ({
    X: [] as number[][],
    y: [] as number[],
    times: [] as number[],
  }));
  let timing: Timing | undefined;
  let [count, undated] = [0, 0];
  for (const file of files) {
    const wanted = [target, ...(inputs.by ? [inputs.by.column] : [])];
    const opened = await openTable(file, { ...settings, wanted });
    const rows = new NewRows(opened, inputs, settings);
    if (file === files[0] && split !== "random") timing = findTiming(opened, rows, time);
    const readTimes = timing?.reader(rows) ?? ((batch: Batch) => batch.rows.map(() => count++));
    const readTargets = targetReader(rows, target);
    const [locate, encode] = [rows.vertices(labelled.labels), encoder(rows, inputs)];
    for await (const batch of opened.batches) {
      const [X, y, times] = [encode(batch), readTargets(batch), readTimes(batch)];
      locate(batch).forEach(({ own, blend }, r) => {
        if (!own || Number.isNaN(y[r])) return;
        if (Number.isNaN(times[r])) return undated++;
        const vertex = vertices[blend[0].vertex];
        vertex.X.push(X[r]);
        vertex.y.push(y[r]);
        vertex.times.push(times[r]);
      });
    }
  }
  const clock = quoteList(timing?.columns ?? []);
  return {
    vertices: timing || split === "forward" ? vertices : vertices.map(({ X, y }) => ({ X, y })),
    edges: labelled.graph.edges,
    labels: labelled.labels,
    notes: [
      ...messagesOf(warnings),
      ...(timing ? [`The rows' time is ${clock}.`] : []),
      ...(undated > 0 ? [`Dropped ${counted(undated, "row")} with no ${clock}.`] : []),
    ],
  };
}

/** A file's bytes, held so that it can be read twice even if it is a pipe. */
async function held(path: string): Promise<ByteSource> {
  const file =
    path === "-" ? { name: "standard input", stream: () => process.stdin } : openPath(path);
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.stream()) chunks.push(Uint8Array.from(chunk));
  return {
    name: file.name,
    async *stream() {
      yield* chunks;
    },
  };
}
