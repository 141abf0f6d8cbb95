import type { DataSet } from "../data/panel.js";
import { airQuality } from "./air-quality.js";
import { energyByHour, energyByMonth } from "./energy.js";
import { housing } from "./housing.js";
import { weather } from "./weather.js";

/** The paper's five, prepared as its Appendix D says. */
export const DATA_SETS = new Map<string, DataSet>([
  ["air-quality", airQuality],
  ["energy-hour", energyByHour],
  ["energy-month", energyByMonth],
  ["housing", housing],
  ["weather", weather],
]);
