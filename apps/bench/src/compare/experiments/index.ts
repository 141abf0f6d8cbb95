import { existsSync } from "node:fs";
import { basename } from "node:path";
import { InputError, quote } from "@slowvary/problem";
import { DATA_SETS } from "../data-sets/index.js";
import type { DataSet } from "../data/panel.js";
import { loadTable, type TableChoices } from "../data/table.js";
import { importDefault, isModule } from "../modules.js";
import type { Experiment } from "./experiment.js";
import { integrality } from "./integrality.js";
import { onDataSets, QUICK } from "./real.js";
import { relaxations } from "./relaxations.js";
import { backends, budgets, standard, sweep, vertices, weights } from "./synthetic.js";

export const REAL_TITLE = "The paper's real data (Tables 3 and 6 to 9)";

/** Those that make their own data. */
export const EXPERIMENTS = new Map<string, Experiment>(
  Object.entries({
    default: standard,
    ...{ sweep, vertices, budgets, weights, relaxations, integrality, backends },
  }),
);

/** What the command's arguments name: an experiment, or data sets, or the files of one table. */
export async function findExperiment(
  names: readonly string[],
  folder: string | undefined,
  choices: TableChoices,
): Promise<Experiment> {
  if (choices.target !== undefined) {
    const rest = names.length > 1 ? ` and ${names.length - 1} more` : "";
    const name = basename(names[0]) + rest;
    const sets = new Map([[name, { load: () => loadTable(names, choices) }]]);
    return onDataSets({ title: `${choices.target} in ${name}`, sets, folder: "." });
  }
  const [stray] = Object.keys(choices);
  if (stray) throw new InputError("The options for a table need --target, and the table's files.");

  const experiment = EXPERIMENTS.get(names.find((name) => EXPERIMENTS.has(name)) ?? "");
  if (experiment && names.length > 1) throw new InputError("Name one experiment at a time.");
  if (experiment) return experiment;

  const sets = new Map<string, DataSet>();
  for (const name of names.flatMap((name) => (name === "real" ? [...DATA_SETS.keys()] : name)))
    sets.set(name, await findDataSet(name, folder));
  const own = names.some(isModule);
  const title = own ? names.join(", ") : REAL_TITLE;
  return onDataSets({ title, sets, folder: folder ?? ".", quick: own ? undefined : QUICK });
}

async function findDataSet(name: string, folder: string | undefined): Promise<DataSet> {
  if (isModule(name)) return importDefault<DataSet>(name, "load");
  const set = DATA_SETS.get(name);
  if (set && folder !== undefined) return set;
  if (set)
    throw new InputError(
      "Name the folder of the real data with --data; docs/comparison.md gives its layout.",
    );
  if (existsSync(name)) throw new InputError(`Say what to predict in ${name} with --target.`);
  const known = [...EXPERIMENTS.keys(), "real", ...DATA_SETS.keys()].join(", ");
  throw new InputError(`${quote(name)} is neither a file nor one of ${known}.`);
}
