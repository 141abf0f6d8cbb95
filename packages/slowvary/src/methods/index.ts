import { METHOD_NAMES, type MethodName } from "@slowvary/options";
import type { Method } from "./method.js";

export type Methods = Readonly<Record<MethodName, Method>>;

/** A method's record is the export `method` of its file in named/. The bundler follows the pattern. */
export async function loadMethod(name: MethodName): Promise<Method> {
  return ((await import(`./named/${name}.ts`)) as { method: Method }).method;
}

export async function loadMethods(): Promise<Methods> {
  const entries = METHOD_NAMES.map(async (name) => [name, await loadMethod(name)]);
  return Object.fromEntries(await Promise.all(entries)) as Methods;
}
