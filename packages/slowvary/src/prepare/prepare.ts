import { manyVertices } from "@slowvary/cautions";
import { announce, hasMatrices } from "@slowvary/model/core";
import { defaultIntercept, scaleDataset, type Intercept, type ScaledData } from "@slowvary/problem";
import { readSplitOptions, type SplitOptions, type TableOptions } from "@slowvary/statistics";
import { familyOf, outcomeWarnings, twoValuesWarning } from "../families/family-of.js";
import { asScaledData } from "../families/samples.js";
import { checkForm } from "../forms/form.js";
import { giveForm } from "../forms/give-form.js";
import type { Scaling } from "../methods/method.js";
import { ignoredInterceptWeight, type FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import { settle } from "../tune/grid.js";
import { readMatrices, type Matrices, type MatrixOptions } from "./read-matrices.js";
import { readTable } from "./read-table.js";
import type { Reading } from "./reading.js";
import type { TableReader } from "./table-reader.js";

/** The user's data, read and scaled: all that the later steps know of it. */
export interface Prepared extends Reading {
  /** As asked for, or as suits the data. */
  readonly intercept: Intercept;
  /** As the method needs it, for all the rows and for each fold. */
  readonly scaling: Scaling;
  readonly scaled: ScaledData;
  readonly seconds: number;
}

type DataOptions = SplitOptions & (TableOptions | MatrixOptions);

export async function prepare(
  data: unknown,
  reader: TableReader,
  options: DataOptions,
  settings: FitSettings,
): Promise<Prepared> {
  const elapsed = stopwatch();
  checkForm(settings);
  const read = await readData(data, reader, options, settings);
  const { held, dataset } = read;
  const family = held && familyOf(held, dataset.target, settings);
  const intercept = settings.intercept ?? (family ? "smooth" : defaultIntercept(dataset));
  const rows = held?.rows ?? read.sample?.rows;
  const warnings = [
    ...dataset.warnings,
    ...(held ? outcomeWarnings(held, dataset.target, settings) : []),
    ...(rows && !family ? twoValuesWarning(rows, dataset.target, settings) : []),
    ...manyVertices(dataset, read.inputs.by),
    ...settings.warnings,
    ...ignoredInterceptWeight(settings, intercept),
  ];
  announce(warnings, settings);
  const asked = { scale: settings.scale, intercept };
  const scaling = settings.method.scaling?.(asked) ?? asked;
  const warned = { ...read, dataset: { ...dataset, warnings } };
  const reading = held ? await giveForm(warned, held, family, scaling, settings) : warned;
  announce(reading.dataset.warnings.slice(warnings.length), settings);
  const scaled = reading.family
    ? asScaledData(reading.family.scaled)
    : scaleDataset(reading.dataset, scaling.scale, scaling.intercept);
  const seconds = elapsed() - (reading.learned?.seconds ?? 0);
  return { ...reading, intercept, scaling, scaled, seconds };
}

function readData(
  data: unknown,
  reader: TableReader,
  options: DataOptions,
  settings: FitSettings,
): Promise<Reading> {
  const parts = readSplitOptions(options, settings.seed);
  if (hasMatrices(data))
    return readMatrices(data as Matrices, options as MatrixOptions, settings, parts);
  // A table is read once, so whether to divide it must be decided before its graph is known.
  const { by, graph } = settings;
  const shape = { single: by === undefined, edgeless: by === undefined || graph === "none" };
  const { open } = settle(settings.grid, settings.method, shape);
  // Shapes use the folds to tell how far rows err together.
  const divides = open.length > 0 || settings.auto || (settings.shapes ?? "none") !== "none";
  return readTable(data, reader, options as TableOptions, divides ? parts : undefined, settings);
}
