import type { Labels } from "../experiments/experiment.js";
import type { MetricName } from "../metrics.js";

export function describeLabels(labels: Labels): string {
  return Object.entries(labels)
    .map(([name, value]) => (name === "data" || name === "parameter" ? value : `${name} ${value}`))
    .join(", ");
}

/** With the digits in which methods differ. */
export function formatMetric(name: MetricName, value: number): string {
  if (name === "testR2" || name === "withinR2") return value.toFixed(4);
  if (name === "objective") return String(Number(value.toPrecision(7)));
  if (name === "gap" && value < 0.001) return "0";
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
}
