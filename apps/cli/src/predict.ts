import { InputError, printable, quoteList } from "@slowvary/problem";
import { csvLine, freeName, indexOfName, type ByteSource } from "@slowvary/table";
import type { Model, PredictOptions } from "slowvary";
import { openInputs, readModel } from "./input.js";
import { checkOutput, warn, write } from "./output.js";

interface OutputFlags {
  readonly out?: string;
}

export async function runPredict(
  modelPath: string,
  paths: string[],
  { out, ...options }: PredictOptions & OutputFlags,
): Promise<void> {
  checkOutput(out, [modelPath, ...paths]);
  const model = await readModel(modelPath);
  await write(out, predictions(model, openInputs(paths), options));
}

/** CSV text: the first file's columns and the predictions'. The header waits for the first good rows. */
async function* predictions(
  model: Model,
  files: readonly ByteSource[],
  options: PredictOptions,
): AsyncGenerator<string> {
  let header: readonly string[] | undefined;
  let pending = "";
  const added = options.interval ? ["prediction", "lower", "upper"] : ["prediction"];
  for (const file of files) {
    let order: number[] | undefined;
    for await (const { columns, rows, predictions, intervals } of model.predictFile(file, {
      ...options,
      onWarning: warn,
    })) {
      if (!header)
        pending = csvLine([...columns, ...added.map((name) => freeName(name, new Set(columns)))]);
      header ??= columns;
      const indices = (order ??= matchColumns(file, columns, header));
      if (rows.length === 0) continue;
      const lines = rows.map((row, r) => {
        const ends = intervals ? [intervals[r]?.lower ?? null, intervals[r]?.upper ?? null] : [];
        return csvLine([...indices.map((c) => row[c]), predictions[r], ...ends]);
      });
      yield pending + lines.join("");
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
  const places = new Map(columns.map((name, c) => [name, c]));
  const order = header.map((name) => places.get(name) ?? indexOfName(columns, name));
  const matched = new Set(order);
  const differing = [
    ...header.filter((_, c) => order[c] < 0),
    ...columns.filter((_, c) => !matched.has(c)),
  ];
  if (differing.length === 0) return order;
  throw new InputError(
    `${printable(file.name)} and the first file must have the same columns, but only one has ${quoteList(differing)}.`,
  );
}

export async function runCoefficients(
  modelPath: string,
  { out, errors }: OutputFlags & { readonly errors?: boolean },
): Promise<void> {
  checkOutput(out, [modelPath]);
  const model = await readModel(modelPath);
  const header = ["vertex", "feature", "coefficient", ...(errors ? ["standard_error"] : [])];
  const rows = model
    .tidy({ errors })
    .map(({ vertex, feature, coefficient, standardError }) =>
      [vertex, feature, coefficient, standardError].slice(0, header.length),
    );
  await write(out, [[header, ...rows].map(csvLine).join("")]);
  if (!errors) return;
  const rough = model.approximateErrors ? " On so large a graph, they are approximate." : "";
  process.stderr.write(`The standard errors are given the chosen features.${rough}\n`);
}
