import { generate } from "@slowvary/synthetic";
import type { Truth } from "./truth.js";

/** The paper's synthetic data on a chain, as a file that is then read like any other. */
export function makeSynthetic(): { file: File; truth: Truth } {
  const { vertices, coefficients, parameters } = generate({
    ...{ rows: 150, vertices: 12, features: 40, graph: "chain" },
    ...{ local: 4, global: 8, changes: 8, correlation: 0.7 },
  });
  const features = Array.from({ length: parameters.features }, (_, d) => `x${d + 1}`);
  const labels = vertices.map((_, t) => String(t + 1));
  const rows = vertices.flatMap(({ X, y }, t) =>
    X.map((row, n) => [labels[t], ...[y[n], ...row].map((value) => value.toFixed(4))]),
  );
  const text = [["vertex", "y", ...features], ...rows].map((row) => `${row.join(",")}\n`);
  return {
    file: new File(text, "synthetic.csv"),
    truth: { vertices: labels, features, coefficients },
  };
}
