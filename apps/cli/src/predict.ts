import { InputError, printable, quoteList } from "@slowvary/problem";
import { csvLine, freeName, indexOfName, type ByteSource, type ReadOptions } from "@slowvary/table";
import type { Model } from "slowvary";
import { openInputs, readModel } from "./input.js";
import { checkOutput, warn, write } from "./output.js";

interface OutputFlags {
  readonly out?: string;
}

export async function runPredict(
  modelPath: string,
  paths: string[],
  { out, ...options }: ReadOptions & OutputFlags,
): Promise<void> {
  checkOutput(out, [modelPath, ...paths]);
  const model = await readModel(modelPath);
  await write(out, predictions(model, openInputs(paths), options));
}

/** CSV text: the first file's columns and one more. The header waits for the first good rows. */
async function* predictions(
  model: Model,
  files: readonly ByteSource[],
  options: ReadOptions,
): AsyncGenerator<string> {
  let header: readonly string[] | undefined;
  let pending = "";
  for (const file of files) {
    let order: number[] | undefined;
    for await (const { columns, rows, predictions } of model.predictFile(file, {
      ...options,
      onWarning: warn,
    })) {
      if (!header) pending = csvLine([...columns, freeName("prediction", new Set(columns))]);
      header ??= columns;
      const indices = (order ??= matchColumns(file, columns, header));
      if (rows.length === 0) continue;
      yield (
        pending +
        rows.map((row, r) => csvLine([...indices.map((c) => row[c]), predictions[r]])).join("")
      );
      pending = "";
    }
  }
  yield pending;
}

function matchColumns(
  file: ByteSource,
  columns: readonly string[],
  header: readonly string[],
): number[] {
  const order = header.map((name) => indexOfName(columns, name));
  const differing = [
    ...header.filter((_, c) => order[c] < 0),
    ...columns.filter((_, c) => !order.includes(c)),
  ];
  if (differing.length === 0) return order;
  throw new InputError(
    `${printable(file.name)} and the first file must have the same columns, but only one has ${quoteList(differing)}.`,
  );
}

export async function runCoefficients(modelPath: string, { out }: OutputFlags): Promise<void> {
  checkOutput(out, [modelPath]);
  const rows = (await readModel(modelPath))
    .tidy()
    .map(({ vertex, feature, coefficient }) => [vertex, feature, coefficient]);
  await write(out, [[["vertex", "feature", "coefficient"], ...rows].map(csvLine).join("")]);
}
