import { generate } from "@slowvary/synthetic";
import { fit } from "slowvary";

/** Fits the default synthetic data with no options, and counts (vertex, feature) pairs. */
export async function recoverSupport({
  seed,
}: {
  seed: number;
}): Promise<{ right: number; selected: number; relevant: number }> {
  const { vertices, edges, coefficients } = generate({ seed });
  const { support } = await fit({ vertices, edges });
  return {
    right: support.flatMap((features, t) => features.filter((d) => coefficients[t][d] !== 0))
      .length,
    selected: support.flat().length,
    relevant: coefficients.flat().filter((beta) => beta !== 0).length,
  };
}
