import type { ModelData } from "@slowvary/model";
import type { Warning } from "@slowvary/problem";
import type { Reading } from "../prepare/reading.js";
import type { FitSettings } from "../settings.js";
import type { Evidence } from "./evidence.js";

export function withCautions(model: ModelData, evidence: Evidence): ModelData {
  void evidence;
  return model;
}

/** What can be said as soon as the rows are read. The features may not be known yet. */
export function earlyCautions(reading: Reading, settings: FitSettings): Warning[] {
  void [reading, settings];
  return [];
}
