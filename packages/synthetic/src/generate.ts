import { checkCount, checkNumber, type Edge } from "@slowvary/problem";
import { checkParameters, type GeneratorParameters } from "./parameters.js";
import { Stream } from "./stream.js";
import { drawCoefficients, drawGraph } from "./truth.js";

export interface Sample {
  readonly X: Float64Array[];
  readonly y: Float64Array;
}

export interface Synthetic {
  /** As used, with the defaults filled in. */
  readonly parameters: GeneratorParameters;
  readonly edges: readonly Edge[];
  /** The truth, by vertex and feature. */
  readonly coefficients: number[][];
  /** The noise's standard deviation. */
  readonly noise: number;
  /** Every vertex's rows, made on first use, so that the whole can be passed to `fit`. */
  readonly vertices: Sample[];
  /**
   * One vertex's rows, made anew, for data too large to hold at once. Draw 0 is what `vertices`
   * holds; any other is a fresh sample, for testing.
   */
  sample(vertex: number, draw?: number): Sample;
}

/** The generator of the paper's Appendix C.1. The same parameters give the same data. */
export function generate(given: Partial<GeneratorParameters> = {}): Synthetic {
  const parameters = checkParameters(given);
  const stream = new Stream(parameters.seed);
  const graph = drawGraph(parameters, stream);
  const coefficients = drawCoefficients(parameters, graph, stream);
  const power = coefficients.reduce(
    (sum, beta) => sum + signalPower(beta, parameters.correlation),
    0,
  );
  // With no signal there is nothing to scale the noise by.
  const noise = power > 0 ? Math.sqrt(power / graph.size) / parameters.signalToNoise : 1;

  function sample(vertex: number, draw = 0): Sample {
    checkNumber("vertex", vertex, `an index below ${graph.size}`, (t) => t in coefficients);
    const rows = new Stream(parameters.seed, vertex, checkCount("draw", draw));
    return drawSample(parameters, coefficients[vertex], noise, rows);
  }

  let vertices: Sample[] | undefined;
  return {
    parameters,
    edges: graph.edges,
    coefficients,
    noise,
    sample,
    get vertices() {
      return (vertices ??= coefficients.map((_, t) => sample(t)));
    },
  };
}

/** βᵀΣβ: the expected square of the signal. */
function signalPower(beta: number[], correlation: number): number {
  let power = 0;
  let before = 0;
  for (const value of beta) {
    power += value * (value + 2 * before);
    before = correlation * (before + value);
  }
  return power;
}

function drawSample(
  { rows, features: D, correlation }: GeneratorParameters,
  beta: number[],
  noise: number,
  stream: Stream,
): Sample {
  const storage = new Float64Array(rows * D);
  const y = new Float64Array(rows);
  const innovation = Math.sqrt(1 - correlation ** 2);
  for (let n = 0; n < rows; n++) {
    let signal = 0;
    // An autoregression along the features has exactly the Toeplitz covariance.
    for (let d = 0, x = 0; d < D; d++) {
      x = correlation * x + (d === 0 ? 1 : innovation) * stream.normal();
      storage[n * D + d] = x;
      signal += x * beta[d];
    }
    y[n] = signal + noise * stream.normal();
  }
  return { X: Array.from(y, (_, n) => storage.subarray(n * D, (n + 1) * D)), y };
}
