import { buildGraph, planGraph } from "@slowvary/graphs";
import { counted, InputError, messagesOf, quoteList } from "@slowvary/problem";
import {
  checkHasRows,
  chooseFeatures,
  datasetOf,
  inputsOf,
  NewRows,
  NO_SLOT,
  readStatistics,
  readTableOptions,
  verticesOf,
  widthOf,
} from "@slowvary/statistics";
import type { Inputs, TableOptions } from "@slowvary/statistics";
import { openPath, openTable, type Batch, type ByteSource } from "@slowvary/table";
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
  const plan = planGraph(settings, openPath);
  const files = await Promise.all(paths.map(held));
  const statistics = await readStatistics(files, { ...settings, openPath });
  checkHasRows(statistics);
  const labelled = await buildGraph(verticesOf(statistics), plan);
  const features = chooseFeatures(statistics, settings);
  const { target, warnings } = datasetOf(statistics, features, labelled);
  // Without places, a row counts at its own vertex or not at all.
  const inputs = { ...inputsOf(statistics, features, labelled, plan), places: undefined };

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

/** The target has been checked already, so what is no number here is a true or a false. */
function targetReader(rows: NewRows, name: string): (batch: Batch) => number[] {
  const [numbers, booleans] = (["number", "boolean"] as const).map((kind) =>
    rows.numbers(name, kind),
  );
  return (batch) => {
    try {
      return numbers(batch);
    } catch (error) {
      if (error instanceof InputError) return booleans(batch);
      throw error;
    }
  };
}

/** Each row's features: a number as it is, and a text as a 1 among its levels' 0s. */
function encoder(rows: NewRows, { columns }: Inputs): (batch: Batch) => number[][] {
  let width = 0;
  const encoders = columns.map((column) => {
    const first = width;
    width += widthOf(column);
    return rows.features(column.kind === "text" ? column : { ...column, fill: NaN }, first);
  });
  return (batch) => {
    const X = batch.rows.map(() => new Array<number>(width).fill(0));
    for (const encode of encoders) {
      const { slots, values } = encode(batch);
      X.forEach((row, r) => slots[r] !== NO_SLOT && (row[slots[r]] = values[r]));
    }
    return X;
  };
}
