import { OPTIONS } from "@slowvary/options";
import { BackendError, fit, gatherStatistics } from "slowvary";
import type { FitOptions, Model, StatisticsOptions, TableInput } from "slowvary";
import { openInputs, watched } from "./input.js";
import { interruptible } from "./interrupt.js";
import { checkDistinct, checkOutput, warn, warnOnce, write } from "./output.js";
import { ProgressLine } from "./progress.js";
import { writeReport } from "./report.js";

interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly report?: string;
}

/** Runs work on the named files, with a progress line and Ctrl-C. An engine opens them itself. */
async function withFiles<Result>(
  paths: readonly string[],
  { sql, engine }: Pick<FitOptions, "sql" | "engine">,
  timeLimit: number,
  work: (files: TableInput, signal: AbortSignal, progress: ProgressLine) => Promise<Result>,
): Promise<Result> {
  const files = (sql ?? engine) === undefined ? openInputs(paths) : undefined;
  const progress = await ProgressLine.open(
    files?.reduce((sum, { size = NaN }) => sum + size, 0) ?? NaN,
    timeLimit,
  );
  return interruptible((signal) =>
    work(files?.map((file) => watched(file, signal, progress.onBytes)) ?? paths, signal, progress),
  ).finally(() => progress.clear());
}

export async function runFit(
  paths: string[],
  { json, out, report, ...options }: FitOptions & OutputFlags,
): Promise<void> {
  for (const path of [out, report])
    checkOutput(path, [...paths, options.graph, options.coordinates]);
  checkDistinct(out, report);
  const timeLimit = options.timeLimit ?? OPTIONS.timeLimit.default;
  const say = warnOnce();
  const fitting = withFiles(paths, options, timeLimit, (files, signal, progress) => {
    const onWarning = (warning: string): void => {
      progress.clear();
      say(warning);
    };
    const { onProgress, onPass } = progress;
    return fit(files, { ...options, signal, onProgress, onPass, onWarning });
  });
  const model = await fitting.catch(async (error: unknown) => {
    // The work is not lost, but a failed run leaves the output file as it was.
    const best = error instanceof BackendError ? (error.model as Model) : undefined;
    if (best?.support.some(({ length }) => length > 0)) await show(best, say, json);
    throw error;
  });
  // The files come first, since a reader that leaves early, such as `head`, ends the process.
  await tryAll([
    () => out !== undefined && write(out, [`${JSON.stringify(model)}\n`]),
    () => report !== undefined && writeReport(report, model),
    () => show(model, say, json),
  ]);
}

/** Runs every step, so that one that fails costs no other, and then throws the first failure. */
async function tryAll(steps: readonly (() => Promise<void> | false)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) await (step() || undefined)?.catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

async function show(model: Model, say: (warning: string) => void, json = false): Promise<void> {
  model.warnings.forEach(say);
  const width = Math.min(process.stdout.columns || 80, 160);
  await write(undefined, [`${json ? JSON.stringify(model) : model.summary({ width })}\n`]);
}

export async function runStatistics(
  paths: string[],
  { out, ...options }: StatisticsOptions & OutputFlags,
): Promise<void> {
  checkOutput(out, paths);
  const statistics = await withFiles(paths, options, Infinity, (files, signal, { onPass }) =>
    gatherStatistics(files, { ...options, signal, onPass }),
  );
  statistics.warnings?.forEach(warn);
  await write(out, [`${JSON.stringify(statistics)}\n`]);
}
