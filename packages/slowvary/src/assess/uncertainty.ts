import type { ModelData } from "@slowvary/model";
import type { Evidence } from "./evidence.js";

export function withUncertainty(model: ModelData, evidence: Evidence): ModelData {
  void evidence;
  return model;
}
