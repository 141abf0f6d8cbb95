import { join } from "node:path";
import type { DataSet } from "../data/panel.js";
import { thinned } from "../data/rows.js";
import { loadTable } from "../data/table.js";
import { DAY_MS } from "../data/times.js";

/** The vertices are one part of the date, in a chain, and another part is the last feature. */
function energy(part: string, featureOf: (date: Date) => number, rows = Infinity): DataSet {
  return {
    source: "https://archive.ics.uci.edu/ml/datasets/Appliances+energy+prediction",
    async load(folder) {
      const { vertices, edges } = await loadTable(
        [join(folder, "energy", "energydata_complete.csv")],
        { target: "Appliances", by: `date:${part}`, graph: "chain", time: "date" },
      );
      const dateOf = (days: number): Date => new Date(Math.round(days * DAY_MS));
      return {
        vertices: vertices.map(({ X, y, times = [] }) => ({
          X: thinned(
            X.map((row, r) => [...row, featureOf(dateOf(times[r]))]),
            rows,
          ),
          y: thinned(y, rows),
          times: thinned(times, rows),
        })),
        edges,
      };
    },
  };
}

export const energyByHour = energy("hour", (date) => date.getUTCMonth() + 1);
export const energyByMonth = energy("month", (date) => date.getUTCHours(), 2922);
