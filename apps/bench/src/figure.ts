import { cpus, totalmem } from "node:os";

/** One line of a benchmark's table. */
export interface Figure {
  readonly work: string;
  readonly measured: string;
}

export function printHeader(): void {
  const memory = (totalmem() / 2 ** 30).toFixed(0);
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.versions.node}\n`,
  );
  console.log("| Work | Measured |\n| --- | --- |");
}

export function printFigure({ work, measured }: Figure): void {
  console.log(`| ${work} | ${measured} |`);
}

export const seconds = (value: number): string => `${Number(value.toPrecision(2))} s`;
export const milliseconds = (value: number): string =>
  `${Number((1000 * value).toPrecision(3))} ms`;
export const percent = (value: number): string => `${Number((100 * value).toPrecision(2))}%`;
export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The least seconds of several calls, which is the one least disturbed by the machine. */
export function fastest(times: number, call: () => unknown): number {
  let least = Infinity;
  for (let time = 0; time < times; time++) {
    const start = performance.now();
    call();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least;
}
