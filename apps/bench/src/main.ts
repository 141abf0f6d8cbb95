import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { checkCases } from "./check/cases.js";
import { check, type CheckOptions, type Tally } from "./check/check.js";
import { BACKENDS, METHODS, TARGETS } from "./check/options.js";
import { compareCommand } from "./compare/command.js";
import { printFigure, printHeader, type Figure } from "./figure.js";
import { tableCommand } from "./peer/command.js";
import { benchmarkReading } from "./reading.js";
import { benchmarkFamilies } from "./speed/families.js";
import { benchmarkKernels } from "./speed/kernels.js";
import { benchmarkMap } from "./speed/map.js";
import { benchmarkMemory } from "./speed/memory.js";
import { benchmarkBestSubset, benchmarkReal } from "./speed/real.js";
import { benchmarkSql } from "./speed/sql.js";
import { benchmarkSumOfNorms } from "./speed/sum-of-norms.js";
import { benchmarkChains, benchmarkFast, benchmarkSynthetic } from "./speed/synthetic.js";
import { benchmarkTables } from "./speed/tables.js";
import { benchmarkTuning } from "./speed/tuning.js";
import { benchmarkUncertainty } from "./speed/uncertainty.js";

interface SpeedOptions {
  readonly data?: string;
  readonly quick: boolean;
  readonly firstSeed: number;
  readonly mgcv: boolean;
  readonly trino?: string;
}

const groups: Record<string, (options: SpeedOptions) => Iterable<Figure> | Promise<Figure[]>> = {
  tables: benchmarkTables,
  auto: (options) => benchmarkTables({ ...options, auto: true }),
  families: benchmarkFamilies,
  map: benchmarkMap,
  synthetic: benchmarkSynthetic,
  real: benchmarkReal,
  chains: benchmarkChains,
  fast: benchmarkFast,
  "sum-of-norms": benchmarkSumOfNorms,
  subset: benchmarkBestSubset,
  kernels: benchmarkKernels,
  tuning: benchmarkTuning,
  uncertainty: benchmarkUncertainty,
  memory: benchmarkMemory,
  reading: benchmarkReading,
  sql: benchmarkSql,
};

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

async function runSpeed(names: string[], options: SpeedOptions): Promise<void> {
  printHeader();
  for (const name of names.length > 0 ? names : Object.keys(groups)) {
    for (const figure of await groups[name](options)) printFigure(figure);
  }
}

async function runCheck(options: CheckOptions): Promise<void> {
  const withCases = options.first === 0 && options.methods.includes("cutplane");
  const caseFaults = withCases ? await checkCases(options.backends) : [];
  for (const fault of caseFaults) console.log(fault);
  let [done, shown] = [0, 0];
  const { solves, faults } = await check(options, (tally: Tally) => {
    for (; shown < tally.faults.length; shown++) console.log(tally.faults[shown]);
    if (++done % 1000 === 0) console.error(`${done} of ${options.count} problems`);
  });
  for (const key of Object.keys(solves).sort()) console.log(`${key}: ${solves[key]}`);
  const total = caseFaults.length + faults.length;
  console.log(`${options.count} problems, ${total} faults`);
  if (total > 0) process.exitCode = 1;
}

const program = new Command("bench");
program
  .command("speed")
  .description("Measure speed and memory, beside peers and the paper's algorithm.")
  .addArgument(new Argument("[groups...]", "default: all").choices(Object.keys(groups)))
  .option("--data <folder>", "the public data sets, laid out as docs/benchmarks.md says")
  .option("--first-seed <n>", "of the synthetic data, and of the folds", wholeNumber, 0)
  .option("--quick", "one seed, and not the largest sizes", false)
  .option("--no-mgcv", "in the groups tables, auto, families and map, run slowvary alone")
  .option("--trino <url>", "in the group sql, measure this cluster in place of DuckDB")
  .action(runSpeed);
program
  .command("check")
  .description("Compare the methods and backends with enumeration on seeded problems.")
  .option("--count <n>", "how many problems", wholeNumber, 10_000)
  .option("--first <n>", "the first problem's seed", wholeNumber, 0)
  .addOption(new Option("--methods <names...>").choices(METHODS).default(METHODS))
  .addOption(new Option("--backends <names...>").choices(BACKENDS).default(BACKENDS))
  .addOption(new Option("--targets <names...>").choices(TARGETS).default(TARGETS))
  .action(runCheck);
program.addCommand(compareCommand());
program.addCommand(tableCommand());
await program.parseAsync();
