import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import type { FitOptions } from "slowvary";

export interface Usage {
  readonly seconds: number;
  /** The process's peak resident memory. */
  readonly megabytes: number;
}

/** Runs a script that sets `seconds`, in a process of its own so that the peak memory is its own. */
async function measure(script: string, input: unknown): Promise<Usage> {
  const program = `
    const input = JSON.parse(process.argv[1]);
    let seconds;
    ${script}
    console.log(JSON.stringify({ seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));`;
  const words = ["--eval", `(async () => {${program}})()`, JSON.stringify(input)];
  return JSON.parse((await promisify(execFile)(process.execPath, words)).stdout) as Usage;
}

/** The seconds that a fit spends reading, and the memory of the whole fit. */
export function measureFit(files: readonly string[], options: FitOptions): Promise<Usage> {
  const script = `
    const { fit } = await import(input.library);
    seconds = (await fit(input.files, input.options)).seconds.read;`;
  return measure(script, { library: import.meta.resolve("slowvary"), files, options });
}

/** The very parser that the library uses, streaming the file and converting every cell to a number. */
export function measureParsing(file: string): Promise<Usage> {
  const parser = createRequire(import.meta.resolve("@slowvary/table")).resolve("papaparse");
  const script = `
    const Papa = require(input.parser);
    const started = performance.now();
    let sum = 0;
    await new Promise((complete, error) => {
      const chunk = ({ data }) => {
        for (const row of data) for (const cell of row) sum += Number(cell) || 0;
      };
      Papa.parse(require("node:fs").createReadStream(input.file, "utf8"), { chunk, complete, error });
    });
    seconds = (performance.now() - started) / 1000;`;
  return measure(script, { parser, file });
}
