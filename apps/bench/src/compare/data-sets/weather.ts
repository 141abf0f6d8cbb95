import { existsSync } from "node:fs";
import { join } from "node:path";
import { readColumns } from "../data/columns.js";
import type { DataSet } from "../data/panel.js";
import { kilometres, readPlaces } from "../data/places.js";

const ATTRIBUTES = ["temperature", "humidity", "pressure", "wind_direction", "wind_speed"];
/** The features are of this hour and the nine before; the target is the temperature 12 hours on. */
const [LAGS, HORIZON] = [10, 12];
const FARTHEST_KM = 1000;

interface Attribute {
  readonly hours: readonly number[];
  /** A city's value at any hour since 1970, or NaN. */
  of(city: string): (hour: number) => number;
}

/** A file has the time, and then a column for each city. */
async function readAttribute(path: string): Promise<Attribute> {
  const columns = await readColumns(path);
  const hours = columns.numbers(columns.names[0], "date").map((days) => Math.round(24 * days));
  const rowAt = new Map(hours.map((hour, r) => [hour, r]));
  return {
    hours,
    of(city) {
      const values = columns.numbers(city);
      return (hour) => values[rowAt.get(hour) ?? -1] ?? NaN;
    },
  };
}

export const weather: DataSet = {
  source: "https://www.kaggle.com/datasets/selfishgene/historical-hourly-weather-data",
  async load(folder) {
    const pathOf = (name: string): string => join(folder, "weather", `${name}.csv`);
    const cities = await readPlaces(
      pathOf(existsSync(pathOf("cities")) ? "cities" : "city_attributes"),
    );
    const attributes = await Promise.all(ATTRIBUTES.map((name) => readAttribute(pathOf(name))));
    const times = attributes[0].hours.slice(LAGS - 1);
    const lags = [...Array(LAGS).keys()];
    return {
      vertices: cities.map(({ name }) => {
        const series = attributes.map((attribute) => attribute.of(name));
        const rowAt = (hour: number): Float64Array => {
          const row = new Float64Array(series.length * LAGS);
          series.forEach((at, a) => lags.forEach((lag) => (row[a * LAGS + lag] = at(hour - lag))));
          return row;
        };
        return { X: times.map(rowAt), y: times.map((hour) => series[0](hour + HORIZON)), times };
      }),
      edges: cities.flatMap((a, s) =>
        cities.flatMap((b, t) => (s < t && kilometres(a, b) < FARTHEST_KM ? [[s, t]] : [])),
      ),
      embargo: HORIZON + LAGS - 1,
    };
  },
};
