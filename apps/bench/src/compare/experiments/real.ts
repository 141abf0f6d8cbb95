import { InputError } from "@slowvary/problem";
import { panelOf, type DataSet, type Limits } from "../data/panel.js";
import { messageOf } from "../modules.js";
import { panelCase } from "./cases.js";
import { BUDGET_METRICS, SOLVER_METRICS, type Case, type Experiment } from "./experiment.js";

/** What the quick size keeps of each of the paper's data sets. */
export const QUICK: Limits = { rows: 300, features: 50 };

interface Source {
  readonly title: string;
  readonly sets: ReadonlyMap<string, DataSet>;
  readonly folder: string;
  /** Default: all of the data, at either size. */
  readonly quick?: Limits;
}

/** Every set is read before the first trial, so that a missing file stops nothing midway. */
export function onDataSets({ title, sets, folder, quick }: Source): Experiment {
  return {
    title,
    metrics: ["testR2", "withinR2", ...BUDGET_METRICS, ...SOLVER_METRICS],
    picture: { kind: "dots" },
    async cases(size) {
      const cases: Case[] = [];
      for (const [name, set] of sets) {
        try {
          const observations = await set.load(folder);
          const panel = panelOf(observations, size === "quick" ? quick : undefined);
          cases.push(panelCase(name, panel, observations.notes));
        } catch (cause) {
          const from = set.source ? ` The data set ${name} is published at ${set.source}` : "";
          const lead = cause instanceof InputError ? "" : `Cannot load ${name}: `;
          throw new InputError(`${lead}${messageOf(cause)}${from}`, { cause });
        }
      }
      return cases;
    },
  };
}
