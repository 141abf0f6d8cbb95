import { FAMILY_CHOICES } from "@slowvary/options";
import { InputError } from "@slowvary/problem";
import { seeded } from "@slowvary/reference";
import { NewRows, readTableOptions, type TableOptions } from "@slowvary/statistics";
import { indexOfName, openPath, openTable, type Batch, type Row } from "@slowvary/table";
import { encoder, surveyTable, targetReader, type Survey } from "../compare/data/encoding.js";
import { findTiming } from "../compare/data/times.js";
import { codeOutcomes } from "./outcomes.js";

export interface Observation {
  /** As the file holds them. */
  readonly cells: Row;
  readonly vertex: number;
  /** With NaN for a missing number. */
  readonly x: readonly number[];
  readonly y: number;
  readonly weight: number;
  /** 1 without an exposure. */
  readonly exposure: number;
  /** In days since 1970, if the table has dates. */
  readonly time?: number;
  readonly held: boolean;
}

/** The rows that `fit` would use, with a fifth of them held out. */
export interface SplitTable extends Survey {
  readonly columns: readonly string[];
  readonly rows: readonly Observation[];
  readonly family: (typeof FAMILY_CHOICES)[number];
  /** For a yes-or-no target, the `outcomeKey` of the value that the rows hold as 1. */
  readonly yes?: string;
  /** Whether mgcv is to get curves, and whether calendar terms. */
  readonly curves: boolean;
  readonly calendar: boolean;
}

/** Every fifth day in the order of their first rows, or without days a seeded fifth of the rows. */
function heldOut(count: number, days: readonly number[] | undefined): boolean[] {
  const turns = new Map([...new Set(days)].map((day, turn) => [day, turn]));
  const order = days?.map((day) => turns.get(day)!) ?? seeded(1).shuffle([...Array(count).keys()]);
  return order.map((turn) => turn % 5 === 4);
}

export async function splitTable(
  path: string,
  options: TableOptions & {
    readonly time?: string;
    readonly family?: string;
    readonly auto?: boolean;
  },
): Promise<SplitTable> {
  const { exposure, ...settings } = readTableOptions(options);
  const { auto = false, family: asked = "gaussian" } = options;
  const mayBeYesOrNo = options.family ? asked === "binomial" : auto;
  const coded = mayBeYesOrNo ? await codeOutcomes(path, settings) : undefined;
  const family = coded ? "binomial" : FAMILY_CHOICES.find((name) => name === asked);
  if (!family) throw new InputError(`--family must be one of ${FAMILY_CHOICES.join(", ")}.`);
  if (family === "binomial" && !coded)
    throw new InputError("For --family binomial, the target must have two values.");
  const drop = [...settings.drop, ...(exposure ? [exposure] : [])];
  const survey = await surveyTable(coded?.records ?? [openPath(path)], { ...settings, drop });
  const { target, labelled, inputs } = survey;
  const wanted = [target, ...(inputs.by ? [inputs.by.column] : [])];
  const table = await openTable(openPath(path), { ...settings, wanted });
  // Without places, a row counts at its own vertex or not at all.
  const reader = new NewRows(table, { ...inputs, places: undefined }, settings);
  const timing = findTiming(table, reader, options.time);
  let read = 0;
  const readers = {
    x: encoder(reader, inputs),
    y: coded
      ? ({ rows }: Batch) => coded.targets.slice(read, (read += rows.length))
      : targetReader(reader, target),
    exposure: exposure ? reader.numbers(exposure, "number") : undefined,
    vertex: reader.vertices(labelled.labels),
    weight: settings.weights ? reader.numbers(settings.weights, "number") : undefined,
    time: timing?.reader(reader),
  };
  const rows: Omit<Observation, "held">[] = [];
  const days: number[] = [];
  for await (const batch of table.batches) {
    const [X, y] = [readers.x(batch), readers.y(batch)];
    const [weights, times] = [readers.weight?.(batch), readers.time?.(batch)];
    const exposures = readers.exposure?.(batch);
    readers.vertex(batch).forEach(({ own, blend }, r) => {
      const more = { weight: weights?.[r] ?? 1, exposure: exposures?.[r] ?? 1, time: times?.[r] };
      if (!own || Number.isNaN(y[r] + more.exposure) || !(more.weight > 0)) return;
      rows.push({ cells: batch.rows[r], vertex: blend[0].vertex, x: X[r], y: y[r], ...more });
      if (times) days.push(Math.floor(times[r]));
    });
  }
  // Under five days, no day would be the fifth.
  const held = heldOut(rows.length, new Set(days).size >= 5 ? days : undefined);
  const { columns } = table;
  // As in `fit`, a date that is dropped gives no calendar terms.
  const dropped = drop.flatMap((names) => [names, ...names.split(",")]);
  const isDated = timing?.columns.length === 1 && indexOfName(dropped, timing.columns[0]) < 0;
  return {
    ...{ ...survey, columns, family, yes: coded?.yes, curves: auto, calendar: auto && isDated },
    rows: rows.map((row, r) => ({ ...row, held: held[r] })),
  };
}

/**
 * R², or the share of the deviance explained, against the held-out rows' own mean or rate. A row with
 * no prediction gets that of the training rows.
 */
export function heldOutR2(
  { rows, family }: SplitTable,
  predictions: readonly (number | null)[],
): number {
  type Term = (row: Observation, r: number) => number;
  const sum = (some: readonly Observation[], term: Term): number =>
    some.reduce((total, row, r) => total + row.weight * term(row, r), 0);
  const [test, training] = [true, false].map((side) => rows.filter(({ held }) => held === side));
  const [centre, fallback] = [test, training].map(
    (some) => sum(some, ({ y }) => y) / sum(some, ({ exposure }) => exposure),
  );
  const loss = LOSSES[family];
  const error = sum(test, ({ y, exposure }, r) => loss(y, predictions[r] ?? fallback * exposure));
  return 1 - error / sum(test, ({ y, exposure }) => loss(y, centre * exposure));
}

/** A prediction that was rounded to certainty must not make a score infinite. */
const surprise = (y: number, mean: number): number => y && y * Math.log(y / Math.max(mean, 1e-15));

const LOSSES = {
  gaussian: (y: number, mean: number) => (y - mean) ** 2,
  binomial: (y: number, mean: number) => 2 * (surprise(y, mean) + surprise(1 - y, 1 - mean)),
  poisson: (y: number, mean: number) => 2 * (surprise(y, mean) - y + mean),
};
