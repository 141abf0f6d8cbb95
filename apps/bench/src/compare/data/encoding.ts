import { buildGraph, planGraph, type LabelledGraph } from "@slowvary/graphs";
import { InputError, type Dataset } from "@slowvary/problem";
import { checkHasRows, chooseFeatures, datasetOf, inputsOf, NO_SLOT } from "@slowvary/statistics";
import { readStatistics, verticesOf, widthOf } from "@slowvary/statistics";
import type { Inputs, NewRows, readTableOptions } from "@slowvary/statistics";
import { openPath, type Batch, type ByteSource, type TableData } from "@slowvary/table";

export interface Survey extends Pick<Dataset, "target" | "warnings"> {
  readonly labelled: LabelledGraph;
  readonly inputs: Inputs;
}

/** The vertices, graph and features that `fit` finds in these files. */
export async function surveyTable(
  files: readonly ByteSource[] | TableData,
  settings: ReturnType<typeof readTableOptions>,
): Promise<Survey> {
  const plan = planGraph(settings, openPath);
  const statistics = await readStatistics(files, { ...settings, openPath });
  checkHasRows(statistics);
  const labelled = await buildGraph(verticesOf(statistics), plan);
  const features = chooseFeatures(statistics, settings);
  const { target, warnings } = datasetOf(statistics, features, labelled);
  return { target, warnings, labelled, inputs: inputsOf(statistics, features, labelled, plan) };
}

/** The target has been checked already, so what is no number here is a true or a false. */
export function targetReader(rows: NewRows, name: string): (batch: Batch) => number[] {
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
export function encoder(rows: NewRows, { columns }: Inputs): (batch: Batch) => number[][] {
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
