import { percent, seconds, type Figure } from "../figure.js";
import { absent, DATA_SETS, locate, type DataSetName } from "./data-sets.js";
import { runFit, runPeer } from "./processes.js";
import { describeBaseline, describeLimits } from "./synthetic.js";

interface Instance {
  readonly work: string;
  readonly name: DataSetName;
  readonly options: string;
  readonly gap: number;
  readonly timeLimit: number;
}

const WEIGHTS = [
  [20, 7],
  [2, 70],
  [20, 700],
];

const INSTANCES: Instance[] = [
  ...WEIGHTS.map(([ridge, smooth]) => ({
    work: `Bike by hour, 4/6/16, ridge ${ridge}, smooth ${smooth}`,
    name: "bike" as const,
    options: `--local 4 --global 6 --changes 16 --ridge ${ridge} --smooth ${smooth}`,
    gap: 1e-4,
    timeLimit: 10,
  })),
  ...WEIGHTS.map(([ridge, smooth]) => ({
    work: `Energy by hour, 5/8/20, ridge ${ridge}, smooth ${smooth}`,
    name: "energy" as const,
    options: `--local 5 --global 8 --changes 20 --ridge ${ridge} --smooth ${smooth}`,
    gap: 3e-3,
    timeLimit: 10,
  })),
  {
    work: "Housing, 46/61/77, ridge N, smooth √N",
    name: "housing",
    options: `--scale vertex --local 46 --global 61 --changes 77 --ridge 352 --smooth ${Math.sqrt(352)}`,
    gap: 3e-3,
    timeLimit: 60,
  },
];

export function* benchmarkReal({ data }: { data?: string }): Generator<Figure> {
  for (const { name, options, gap, timeLimit, ...instance } of INSTANCES) {
    const work = `${instance.work}, ${describeLimits({ gap, timeLimit })}`;
    const set = locate(data, name);
    if (!set) {
      yield { work, measured: absent(DATA_SETS[name].file) };
      continue;
    }
    const args = [
      set.path,
      ...set.args,
      ...options.split(" "),
      "--gap",
      gap,
      "--time-limit",
      timeLimit,
    ];
    const exact = runFit(args);
    const baseline = describeBaseline(runFit([...args, "--method", "cutplane"]), exact);
    const measured = `${seconds(exact.seconds)}, gap ${percent(exact.gap)}, objective ${exact.objective.toFixed(2)}. ${baseline}`;
    yield { work, measured };
  }
}

/** Ridge enters leaps as extra rows. It prints its seconds and its objective. */
const LEAPS = `
  args <- commandArgs(TRUE); table <- read.csv(args[1]); k <- as.integer(args[2])
  x <- scale(as.matrix(table[-1]), scale = FALSE); y <- table$y - mean(table$y)
  x <- rbind(x, sqrt(0.1) * diag(ncol(x))); y <- c(y, rep(0, ncol(x)))
  time <- system.time(best <- leaps::regsubsets(x, y, nvmax = k, intercept = FALSE, really.big = TRUE))
  cat(time[["elapsed"]], format(summary(best)$rss[k], digits = 15))`;

export function* benchmarkBestSubset({
  data,
  quick,
}: {
  data?: string;
  quick: boolean;
}): Generator<Figure> {
  const set = locate(data, "diabetes");
  for (const local of quick ? [8] : [8, 10]) {
    const work = `Diabetes, ridge 0.1, ${local} features`;
    if (!set) {
      yield { work, measured: absent(DATA_SETS.diabetes.file) };
      continue;
    }
    const ours = runFit([set.path, ...set.args, "--ridge", 0.1, "--local", local, "--gap", 1e-9]);
    const [time, objective] =
      runPeer("Rscript", ["-e", LEAPS.trim().replaceAll("\n", ";"), set.path, String(local)]) ?? [];
    if (time === undefined) {
      yield {
        work,
        measured: `${seconds(ours.seconds)}; R with leaps is not installed`,
      };
      continue;
    }
    const agree = Math.abs(ours.objective / objective - 1) < 1e-8;
    const measured = `${seconds(ours.seconds)}, gap ${percent(ours.gap)}; leaps ${seconds(time)}, ${Math.round(time / ours.seconds)} times as long, ${agree ? "same" : "ANOTHER"} optimum`;
    yield { work, measured };
  }
}
