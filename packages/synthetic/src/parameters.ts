import {
  checkCount,
  checkNonNegative,
  checkNumber,
  checkOptionNames,
  checkChoice,
  GRAPH_KINDS,
  type GraphKind,
} from "@slowvary/problem";

/** The paper's ten parameters, its name for each, and two of our own. */
export interface GeneratorParameters {
  /** N: rows at each vertex. */
  readonly rows: number;
  /** T. */
  readonly vertices: number;
  /** D. */
  readonly features: number;
  /** K_L: true features at each vertex. */
  readonly local: number;
  /** K_G: the features that the truth may draw on. */
  readonly global: number;
  /** K_C: the most changes of support that the truth has. */
  readonly changes: number;
  /** σ_v: each coefficient is ±1 times a factor within this of 1. */
  readonly variation: number;
  /** d_G: a random graph has density · (T − 1) · ln T / 2 edges. */
  readonly density: number;
  /** ρ_d: features i and j have the correlation ρ^|i − j|. */
  readonly correlation: number;
  /** ξ: the signal's root mean square over the noise's. */
  readonly signalToNoise: number;
  readonly graph: "random" | GraphKind;
  readonly seed: number;
}

const DEFAULTS: GeneratorParameters = {
  rows: 5000,
  vertices: 10,
  features: 200,
  local: 5,
  global: 15,
  changes: 20,
  variation: 0.2,
  density: 3,
  correlation: 0.9,
  signalToNoise: 2,
  graph: "random",
  seed: 0,
};

export function checkParameters(given: Partial<GeneratorParameters>): GeneratorParameters {
  checkOptionNames(given, Object.keys(DEFAULTS));
  const read = <T>(
    name: keyof GeneratorParameters,
    check: (name: string, value: unknown) => T,
  ): T => check(name, given[name] ?? DEFAULTS[name]);
  const several = (name: string, value: unknown): number => checkCount(name, value, 1);
  const fraction = (name: string, value: unknown): number =>
    checkNumber(name, value, "from 0 to 1", (x) => x >= 0 && x <= 1);
  return {
    rows: read("rows", several),
    vertices: read("vertices", several),
    features: read("features", several),
    local: read("local", checkCount),
    global: read("global", checkCount),
    changes: read("changes", checkCount),
    variation: read("variation", fraction),
    density: read("density", checkNonNegative),
    correlation: read("correlation", fraction),
    signalToNoise: read("signalToNoise", (name, x) =>
      checkNumber(name, x, "above 0", (v) => v > 0),
    ),
    graph: read("graph", (name, value) => checkChoice(name, value, ["random", ...GRAPH_KINDS])),
    seed: read("seed", checkCount),
  };
}
