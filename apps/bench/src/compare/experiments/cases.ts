import { counted } from "@slowvary/problem";
import { generate, type GeneratorParameters } from "@slowvary/synthetic";
import { fingerprintOf, type Panel } from "../data/panel.js";
import { pack, type Rows } from "../data/rows.js";
import { ORDER_WORDS, orderOf, splitPanel } from "../data/split.js";
import { score, type Known } from "../score.js";
import type { Case, Instance, Labels, Size } from "./experiment.js";

/** The most fresh rows that a vertex of synthetic data is tested on. */
const TEST_ROWS = 2000;

/** What each size changes of the generator's defaults, which are the paper's. */
export const BASE: Record<Size, Partial<GeneratorParameters>> = {
  quick: { rows: 400, features: 40 },
  paper: {},
};

export function regression(known: Known): Instance {
  return {
    job: { task: "fit", vertices: known.training, edges: known.edges },
    score: ({ fitted }) => score(fitted!, known),
  };
}

/** The true budgets are given to the methods, unless `budgets` is "unknown". */
export function syntheticCase(
  labels: Labels,
  given: Partial<GeneratorParameters>,
  options: Case["options"] = {},
  budgets: "known" | "unknown" = "known",
): Case {
  const { parameters } = generate(given);
  const { local, global, changes, features, rows } = parameters;
  return {
    labels,
    // The rows are independent, so each vertex's last ones are a plain holdout.
    options: {
      split: "forward",
      ...(budgets === "known" && { local, global, changes }),
      ...options,
    },
    data: { ...parameters, seed: undefined },
    draw(seed) {
      const { edges, coefficients: truth } = generate({ ...parameters, seed });
      const sample = (count: number, draw: number): Rows[] => {
        const data = generate({ ...parameters, rows: count, seed });
        return truth.map((_, t) => pack(data.sample(t, draw), features));
      };
      const [training, test] = [sample(rows, 0), sample(Math.min(rows, TEST_ROWS), 1)];
      return regression({ training, test, edges, truth });
    },
  };
}

/** Refuses a panel that cannot be split. */
export function panelCase(name: string, panel: Panel, notes: readonly string[] = []): Case {
  splitPanel(panel, 0);
  const { vertices, edges } = panel;
  const order = orderOf(panel);
  const rows = vertices.reduce((sum, { y }) => sum + y.length, 0);
  const shape =
    `${counted(rows, "row")} of ${counted(vertices[0].features, "feature")}, at ` +
    `${vertices.length} ${vertices.length === 1 ? "vertex" : "vertices"} with ${counted(edges.length, "edge")}. ` +
    `The test is on ${ORDER_WORDS[order]}.`;
  return {
    labels: { data: name },
    options: { split: order === "random" ? "random" : "forward" },
    data: fingerprintOf(panel),
    notes: [shape, ...notes].map((note) => `${name}: ${note}`),
    draw: (seed) => regression({ ...splitPanel(panel, seed), edges }),
  };
}
