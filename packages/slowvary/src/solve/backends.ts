import type { MasterSolver } from "@slowvary/master";
import type { BackendName } from "@slowvary/options";
import { InputError } from "@slowvary/problem";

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
        { cause, code: "not-installed", option: "backend" },
      );
    }
  },
};

/** A backend by name, or the caller's own. Its solver starts only when a method needs it. */
export async function loadBackend(backend: BackendName | MasterSolver): Promise<MasterSolver> {
  return typeof backend === "string" ? loaders[backend]() : backend;
}
