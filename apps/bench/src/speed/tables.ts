import { existsSync } from "node:fs";
import { join } from "node:path";
import { counted } from "@slowvary/problem";
import type { Figure } from "../figure.js";
import type { Flags, Results } from "../peer/contest.js";
import { figuresOf } from "../peer/figures.js";
import { isScore, scoreName, type Score } from "../peer/outcome.js";
import { absent } from "./data-sets.js";
import { runTrial } from "./processes.js";

type Tables = Record<string, [file: string, flags: Flags]>;

const COUNTY = { target: "new_pct_dem", coordinates: "proj_X,proj_Y" };

/** Public tables, each with the question that an analyst would ask. `at` finds a file of the folder. */
// prettier-ignore
const tablesIn = (at: (file: string) => string): Tables => ({
  bike: ["bike/hour.csv", { target: "cnt", by: "hr", graph: "cycle", drop: "instant,casual,registered" }],
  energy: ["energy/energydata_complete.csv", { target: "Appliances", by: "date:hour", graph: "cycle" }],
  metro: ["metro/metro.csv", { target: "traffic_volume", by: "date_time:hour", graph: "cycle" }],
  chicago: ["chicago/chicago.csv", { target: "ridership", by: "date:year", drop: "rownames" }],
  life: ["life/life.csv", { target: "Life expectancy", by: "Year", drop: "Country,Adult Mortality" }],
  wage: ["wage/wage.csv", { target: "logwage", by: "age", drop: "wage,region" }],
  concrete: ["concrete/concrete.csv", { target: "compressive_strength", by: "age", drop: "rownames" }],
  georgia: ["georgia/GData_utm.csv", { target: "PctBach", by: "AreaKey", graph: "knn=6", coordinates: "X,Y", drop: "ID,Latitude,Longitud" }],
  states: ["counties/counties.csv", { ...COUNTY, by: "state", graph: "knn=4", drop: "county_id,county,NAME" }],
  counties: ["counties/counties.csv", { ...COUNTY, by: "county_id", graph: "knn=6", drop: "state,county,NAME" }],
  housing: ["housing/housing.csv", { target: "y", by: "vertex", graph: at("housing/housing-edges.csv") }],
  ames: ["ames/AmesHousing.csv", { target: "SalePrice", by: "Neighborhood", graph: "knn=4", coordinates: at("ames/centroids.csv"), drop: "Order,PID" }],
});

// prettier-ignore
const FAMILY_TABLES: Tables = {
  churn: ["churn/churn.csv", { target: "Churn", by: "tenure:bins=12", graph: "chain", drop: "customerID,TotalCharges", family: "binomial" }],
  visits: ["visits/visits.csv", { target: "visits", by: "age:bins=10", graph: "chain", drop: "rownames,nvisits,ovisits,novisits,emergency", family: "poisson" }],
  "bike-counts": ["bike/hour.csv", { target: "cnt", by: "hr", graph: "cycle", drop: "instant,casual,registered", family: "poisson" }],
};

const QUICK = ["concrete", "georgia", "visits"];

export interface TableChoice {
  readonly data?: string;
  readonly quick: boolean;
  /** The tables with yes-or-no and count targets, in place of the others. */
  readonly families?: boolean;
}

/** `lacking` says what is needed for a table that is not there. */
export function publicTables({
  data,
  quick,
  families,
}: TableChoice): { name: string; path: string; flags: Flags; lacking?: string }[] {
  const at = (file: string): string => join(data ?? "", file);
  return Object.entries(families ? FAMILY_TABLES : tablesIn(at))
    .filter(([name]) => !quick || QUICK.includes(name))
    .map(([name, [file, flags]]) => {
      const isThere = data !== undefined && existsSync(at(file));
      return { name, path: at(file), flags, ...(!isThere && { lacking: absent(file) }) };
    });
}

export function* benchmarkTables(
  options: TableChoice & { firstSeed: number; mgcv: boolean; auto?: true },
): Generator<Figure> {
  const { firstSeed, mgcv, auto } = options;
  const all: Results[] = [];
  for (const { name, path, flags, lacking } of publicTables(options)) {
    if (lacking) {
      yield { work: name, measured: lacking };
      continue;
    }
    const contest = { path, flags: { ...flags, auto, seed: String(firstSeed) }, mgcv };
    const results = runTrial("runContest", contest);
    all.push(results);
    yield* figuresOf(auto ? `${name} with --auto` : name, results);
  }
  yield* overall(all);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function* overall(all: readonly Results[]): Generator<Figure> {
  const ours = all.map(({ slowvary }) => slowvary).filter(isScore);
  if (ours.length === 0) return;
  const score = `mean ${scoreName(ours[0])}`;
  yield {
    work: `slowvary on ${counted(ours.length, "table")}`,
    measured: `${score} ${mean(ours.map(({ r2 }) => r2)).toFixed(3)}`,
  };
  const pairs = all
    .map(({ slowvary, mgcv }) => [slowvary, mgcv])
    .filter((pair): pair is Score[] => pair.every(isScore));
  if (pairs.length === 0) return;
  const ratio = Math.exp(mean(pairs.map(([a, b]) => Math.log(a.seconds / b.seconds))));
  const r2 = (side: number): string => mean(pairs.map((pair) => pair[side].r2)).toFixed(3);
  yield {
    work: `Both on ${counted(pairs.length, "table")}`,
    measured: `${ratio.toFixed(2)} times mgcv's time, as a geometric mean; ${score} ${r2(0)}, and mgcv ${r2(1)}`,
  };
}
