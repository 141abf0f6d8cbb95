// Compiled by options.test.ts, and never run: what programs could do when a result's method and
// backend were typed as any text.
import { fit, Model, type FitOptions, type MasterSolver, type ModelData } from "../src/index.js";

type Settings = ModelData["settings"];
declare const model: Model, text: string, own: MasterSolver, options: FitOptions;
const { settings } = model;

export const read: string[] = [settings.method, settings.backend.toUpperCase()];
export const compared = [settings.method === "mine", settings.backend === own.name];
export let { method, backend } = settings;
[method, backend] = [text, own.name];
export const built: Settings = { ...settings, method: text, backend: "own" };
export const copy = new Model({ ...model, settings: built });
export const counts: Record<string, number> = { [settings.method]: 1 };
counts[settings.backend]++;
await fit([], { ...options, ...settings } as FitOptions);
await fit([], { ...settings, method: settings.method as FitOptions["method"], backend: own });

// The names are known to an editor, and can be told from other text.
export const known: [Extract<Settings["method"], "fast">, Extract<Settings["backend"], "ts">] = [
  "fast",
  "ts",
];
// @ts-expect-error A fit takes only the methods that there are.
await fit([], { method: text });
