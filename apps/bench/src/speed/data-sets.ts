import { existsSync } from "node:fs";
import { join } from "node:path";

/** Where each public data set lies in the data folder, and how `fit` reads it. */
export const DATA_SETS = {
  bike: {
    file: "bike/hour.csv",
    options: "--target cnt --by hr --graph cycle --drop instant,dteday,casual,registered",
  },
  energy: { file: "energy/energydata_complete.csv", options: "--target Appliances --by date:hour" },
  housing: {
    file: "housing/housing.csv",
    options: "--target y --by vertex",
    edges: "housing/housing-edges.csv",
  },
  diabetes: { file: "diabetes/diabetes64.csv", options: "--target y --scale none" },
};

export type DataSetName = keyof typeof DATA_SETS;

/** Undefined if the data set is not there. */
export function locate(
  folder: string | undefined,
  name: DataSetName,
): { path: string; args: string[] } | undefined {
  const set = DATA_SETS[name];
  if (folder === undefined || !existsSync(join(folder, set.file))) return undefined;
  const graph = "edges" in set ? ["--graph", join(folder, set.edges)] : [];
  return { path: join(folder, set.file), args: [...set.options.split(" "), ...graph] };
}

export function absent(file: string): string {
  return `needs ${file} in the --data folder`;
}
