import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@slowvary/problem";
import type { DataSet } from "../data/panel.js";
import { direction, kilometres, readPlaces, type Place } from "../data/places.js";
import { loadTable } from "../data/table.js";

/** The paper keeps its threshold to itself. This one gives its 14 edges and 4 components. */
const FARTHEST_KM = 14;

/** Each station is joined to the nearest one in each of the four directions. */
function neighbours(stations: readonly Place[]): string[][] {
  return stations.flatMap((from) => {
    const near = stations
      .filter((to) => to !== from && kilometres(from, to) <= FARTHEST_KM)
      .sort((a, b) => kilometres(from, a) - kilometres(from, b));
    return [0, 1, 2, 3].flatMap((quarter) => {
      const nearest = near.find((to) => direction(from, to) === quarter);
      return nearest ? [[from.name, nearest.name]] : [];
    });
  });
}

export const airQuality: DataSet = {
  source: "https://archive.ics.uci.edu/ml/datasets/Beijing+Multi-Site+Air-Quality+Data",
  async load(folder) {
    const own = join(folder, "beijing");
    const names = existsSync(own)
      ? readdirSync(own).filter((name) => /^PRSA.*\.csv$/.test(name))
      : [];
    if (names.length === 0)
      throw new InputError(`There is no file ${join(own, "PRSA_Data_*.csv")}.`);
    const { vertices, edges } = await loadTable(
      names.sort().map((name) => join(own, name)),
      {
        target: "PM2.5",
        by: "station",
        features: ["TEMP", "PRES", "DEWP", "RAIN", "WSPM", "wd", "month", "day", "hour"],
        graph: neighbours(await readPlaces(join(folder, "beijing-stations.csv"))),
      },
    );
    return { vertices, edges };
  },
};
