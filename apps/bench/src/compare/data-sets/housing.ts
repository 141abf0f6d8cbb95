import { join } from "node:path";
import type { DataSet } from "../data/panel.js";
import { loadTable } from "../data/table.js";

/** As the paper's authors prepared it: their groups of neighbourhoods are published in no other form. */
export const housing: DataSet = {
  source: "https://github.com/vvdigalakis/SSVRegression",
  load: (folder) =>
    loadTable([join(folder, "housing", "housing.csv")], {
      target: "y",
      by: "vertex",
      graph: join(folder, "housing", "housing-edges.csv"),
    }),
};
