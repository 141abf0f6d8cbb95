import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { InputError } from "@slowvary/problem";

export function isModule(name: string): boolean {
  return /\.m?js$/i.test(name);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The default export of a user's own file, which must have this function. */
export async function importDefault<Export>(path: string, needs: keyof Export): Promise<Export> {
  if (!existsSync(path)) throw new InputError(`There is no file ${path}.`);
  const module = (await import(pathToFileURL(path).href).catch((cause: unknown) => {
    throw new InputError(`Cannot load ${path}: ${messageOf(cause)}`, { cause });
  })) as { default?: Export };
  if (typeof module.default?.[needs] === "function") return module.default;
  throw new InputError(`${path} must export default an object with a function ${String(needs)}.`);
}
