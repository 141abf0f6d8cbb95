import type { MasterSolver } from "@slowvary/master";
import { checkChoice, InputError } from "@slowvary/problem";

const BACKENDS = ["highs", "glpk", "ts"] as const;
export type BackendName = (typeof BACKENDS)[number];

const loaders: Record<BackendName, () => Promise<MasterSolver>> = {
  highs: async () => (await import("@slowvary/master-highs")).highs,
  ts: async () => (await import("@slowvary/master-ts")).ts,
  async glpk() {
    try {
      return (await import("@slowvary/master-glpk")).glpk;
    } catch (cause) {
      throw new InputError(
        "The glpk backend is GPL-licensed, so it is not installed by default. " +
          "Add it with: npm install @slowvary/master-glpk",
        { cause },
      );
    }
  },
};

/** A backend by name, or the caller's own. Its solver starts only when a method needs it. */
export async function loadBackend(backend: unknown = "highs"): Promise<MasterSolver> {
  if (typeof backend !== "object" || backend === null) {
    return loaders[checkChoice("backend", backend, BACKENDS)]();
  }
  const { name, capabilities, createModel } = backend as Partial<MasterSolver>;
  if (typeof name === "string" && capabilities && typeof createModel === "function") {
    return backend as MasterSolver;
  }
  throw new InputError(
    "A backend must be a MasterSolver, with name, capabilities and createModel.",
  );
}
