import { readOptions } from "@slowvary/options";
import { InputError, quote, type Warning } from "@slowvary/problem";
import {
  isFile,
  OpenFiles,
  openPath,
  openTable,
  readReadOptions,
  RULES,
  tableInMemory,
} from "@slowvary/table";
import type { FileInput, ReadOptions, TableData } from "@slowvary/table";
import { usedColumns } from "./encoders.js";
import { Intervals, mustFitAgain, type PredictionInterval } from "./intervals.js";
import { checkModel } from "./load.js";
import { ownPlacement } from "./placer.js";
import { hasMatrices, predictMatrices, type NewMatrices } from "./predict-matrices.js";
import { Predictor } from "./predictor.js";
import type { ModelData } from "./result.js";
import { summaryOf } from "./summary.js";
import { announce, recallWarnings } from "./warnings.js";

export interface PredictOptions extends ReadOptions {
  /** The share of new targets that each prediction's interval should hold, such as 0.9. */
  readonly interval?: number;
  /** Also predicts at vertices that a chain of numbers or periods lacks. Default: on after `auto`. */
  readonly forecast?: boolean;
  /** Hears, at the end, of unknown vertices, unseen levels and filled-in values. */
  readonly onWarning?: (warning: string) => void;
  /** Hears the same, each with its code and what it concerns. */
  readonly onCodedWarning?: (warning: Warning) => void;
}

/** Some consecutive rows of a file, with their predictions. */
export interface PredictedRows {
  readonly columns: readonly string[];
  /** The cells, as the file holds them. */
  readonly rows: readonly (readonly unknown[])[];
  readonly predictions: readonly (number | null)[];
  /** With the option `interval`. */
  readonly intervals?: readonly (PredictionInterval | null)[];
}

type IntervalOptions = PredictOptions & { readonly interval: number };

export interface Coefficient {
  readonly vertex: string;
  readonly feature: string;
  readonly coefficient: number;
  /** If asked for. It takes the chosen features as given. */
  readonly standardError?: number;
}

/** Holds the fields of the JSON result as its own, so that `JSON.stringify` saves a model. */
const Fields = class {
  constructor(data: ModelData) {
    Object.assign(this, data);
  }
} as new (data: ModelData) => ModelData;

function readPredictOptions(
  { inputs }: ModelData,
  options: PredictOptions,
): ReturnType<typeof readReadOptions> {
  readOptions("predict", options);
  return { ...readReadOptions(options), rules: inputs.spelling.rules ?? RULES.first };
}

/** A fitted model, in the user's units. */
export class Model extends Fields {
  /** Checks a saved model, as parsed from its JSON. */
  static load(json: unknown): Model {
    return new Model(checkModel(json));
  }

  /** For each vertex, a prediction with its interval for each row of its X. */
  predict(data: NewMatrices, options: IntervalOptions): PredictionInterval[][];
  /** A prediction with its interval for each row, or null where it has no vertex. */
  predict(data: TableData, options: IntervalOptions): (PredictionInterval | null)[];
  /** For each vertex, a prediction for each row of its X. */
  predict(data: NewMatrices): number[][];
  /** A prediction for each row, or null where it has no vertex. Columns are matched by name. */
  predict(data: TableData, options?: PredictOptions): (number | null)[];
  predict(data: NewMatrices | TableData, options: PredictOptions = {}): unknown[] {
    const settings = readPredictOptions(this, options);
    if (hasMatrices(data)) {
      const intervals = options.interval ? new Intervals(this, options.interval) : undefined;
      const results = predictMatrices(this, data as NewMatrices, (prediction, t, row) =>
        intervals ? intervals.around(prediction, ownPlacement(this, t), row) : prediction,
      );
      announce(intervals?.warnings() ?? [], options);
      return results;
    }
    if (Array.isArray(data) && data.length === 0) return [];
    if (typeof data === "string" || isFile(data)) {
      throw new InputError("predict takes a table in memory; use predictFile for a file.");
    }
    const table = tableInMemory(data);
    const predictor = new Predictor(this, table, settings, options);
    const batches = Array.from(table.batches, (batch) => predictor.predict(batch));
    announce(predictor.warnings(), options);
    return batches.flatMap<unknown>(({ predictions, intervals }) => intervals ?? predictions);
  }

  /** Streams a file's rows, in order, with their predictions. The first batch has no rows. */
  async *predictFile(file: FileInput, options: PredictOptions = {}): AsyncGenerator<PredictedRows> {
    const settings = readPredictOptions(this, options);
    const source = typeof file === "string" ? openPath(file) : file;
    if (!isFile(source)) {
      throw new InputError(`predictFile takes a path, a File or a Blob, but got ${quote(file)}.`);
    }
    const { by, exposure } = this.inputs;
    const wanted = [
      ...usedColumns(this).map(({ column }) => column.name),
      ...(by ? [by.column] : []),
      ...(exposure === undefined ? [] : [exposure]),
    ];
    const files = new OpenFiles();
    try {
      const table = await openTable(files.track(source), { ...settings, wanted });
      const predictor = new Predictor(this, table, settings, options);
      const { columns } = table;
      yield { columns, rows: [], predictions: [], ...(options.interval && { intervals: [] }) };
      for await (const batch of table.batches) {
        yield { columns, rows: batch.rows, ...predictor.predict(batch) };
      }
      announce(predictor.warnings(), options);
    } finally {
      files.close();
    }
  }

  /** A row for each vertex's intercept, as the feature "(intercept)", and each feature it uses. */
  tidy({ errors = false }: { readonly errors?: boolean } = {}): Coefficient[] {
    const { standardErrors, interceptErrors } = this;
    if (errors && !(standardErrors && interceptErrors))
      throw mustFitAgain("standard errors", "errors");
    const row = (
      t: number,
      feature: string,
      coefficient: number,
      standardError?: number,
    ): Coefficient => ({
      ...{ vertex: this.vertices[t], feature, coefficient },
      ...(errors && { standardError }),
    });
    return this.support.flatMap((selected, t) => [
      ...(this.settings.intercept === "none"
        ? []
        : [row(t, "(intercept)", this.intercepts[t], interceptErrors?.[t])]),
      ...selected.map((d) =>
        row(t, this.features[d], this.coefficients[t][d], standardErrors?.[t][d]),
      ),
    ]);
  }

  /** `warnings`, each with its code and what it concerns. A loaded model's have the code "saved". */
  codedWarnings(): readonly Warning[] {
    return recallWarnings(this.warnings);
  }

  /** The model in words and a table, at most `width` characters wide. */
  summary({ width = 80 }: { readonly width?: number } = {}): string {
    return summaryOf(this, Math.max(40, width));
  }
}
