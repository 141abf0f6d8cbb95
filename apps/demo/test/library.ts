import { fit, gatherStatistics } from "slowvary";
import type { Library } from "../src/worker/client.js";
import { previewFiles } from "../src/worker/preview.js";

/** The worker's calls, on this thread. */
export function inProcess(): Library {
  return {
    preview: previewFiles,
    gather: gatherStatistics,
    fit: async (data, options) => {
      const model = await fit(data, { ...options, threads: 1 });
      return { model, warnings: model.codedWarnings() };
    },
  };
}
