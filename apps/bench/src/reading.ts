import { mkdtemp, readdir, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FitOptions } from "slowvary";
import type { Figure } from "./figure.js";
import { writeTable } from "./reading-file.js";
import { measureFit, measureParsing } from "./reading-process.js";

const MODEL = { local: 4, global: 6, changes: 10, ridge: 10, smooth: 100 } as const;

/** `data` is a folder that holds the Beijing files, or a folder `beijing` of them. */
export async function benchmarkReading(options: {
  data?: string;
  quick: boolean;
}): Promise<Figure[]> {
  const folder = await mkdtemp(join(tmpdir(), "slowvary-reading-"));
  try {
    return [...(await largeFile(folder, options.quick)), await beijing(options.data)];
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function largeFile(folder: string, quick: boolean): Promise<Figure[]> {
  const [size, bytes] = quick ? ["100 MB", 1e8] : ["1 GB", 1e9];
  const [small, large] = [join(folder, "small.csv"), join(folder, "large.csv")];
  await writeTable(small, bytes / 10);
  await writeTable(large, bytes);
  const options: FitOptions = { ...MODEL, target: "y", by: "hour", graph: "cycle" };
  const tenth = await measureFit([small], options);
  const whole = await measureFit([large], options);
  const parsing = await measureParsing(large);

  const megabytes = (await stat(large)).size / 1e6;
  const speed = (seconds: number): string => `${(megabytes / seconds).toFixed(0)} MB/s`;
  const growth = whole.seconds / tenth.seconds;
  return [
    {
      work: `Fit a ${size} CSV: memory`,
      measured: `${whole.megabytes.toFixed(0)} MB`,
    },
    {
      work: `Fit a ${size} CSV: reading speed`,
      measured: `${speed(whole.seconds)}; parsing to numbers alone, ${speed(parsing.seconds)}`,
    },
    {
      work: "Read ten times the rows",
      measured: `${growth.toFixed(1)} times (${tenth.seconds.toFixed(2)} s, ${whole.seconds.toFixed(2)} s)`,
    },
  ];
}

async function beijing(data: string | undefined): Promise<Figure> {
  const work = "Read the 12 Beijing files";
  for (const folder of data === undefined ? [] : [join(data, "beijing"), data]) {
    const names = await readdir(folder).catch(() => []);
    const files = names
      .filter((name) => /^PRSA_Data_.*\.csv$/.test(name))
      .map((name) => join(folder, name));
    if (files.length !== 12) continue;
    const { seconds } = await measureFit(files, {
      ...MODEL,
      by: "station",
      graph: "complete",
      method: "fast",
    });
    return { work, measured: `${seconds.toFixed(2)} s` };
  }
  return { work, measured: "Not run: no data folder with the 12 PRSA_Data files" };
}
