import { checkModel } from "@slowvary/model/core";
import { InputError, printable } from "@slowvary/problem";
import { STANDARD_INPUT } from "@slowvary/statistics";
import { openFile, openPath, type ByteSource } from "@slowvary/table";
import { Model } from "slowvary";

const SHAPEFILE_PART = /\.(dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd|shp\.xml)$/i;

/** The named files; "-", or no name at all, is standard input. */
export function openInputs(paths: readonly string[]): ByteSource[] {
  if (paths.length === 0 && process.stdin.isTTY) {
    throw new InputError("Name a file to read, or pipe one in. --help lists the options.", {
      code: "no-data",
    });
  }
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) {
    throw new InputError('Standard input can be read only once, but "-" is named more often.');
  }
  // `zones.*` names one shapefile, and not five tables.
  const stems = new Set(paths.flatMap((path) => /^(.*)\.shp$/i.exec(path)?.[1] ?? []));
  const own = paths.filter(
    (path) => stems.has(path) || !stems.has(path.replace(SHAPEFILE_PART, "")),
  );
  return (paths.length === 0 ? ["-"] : own).map((path) =>
    path === "-" ? { name: STANDARD_INPUT, stream: () => process.stdin } : openPath(path),
  );
}

/** The same file, which reports each chunk's size, and stops at the signal even while it waits. */
export function watched(
  file: ByteSource,
  signal: AbortSignal,
  onBytes: (bytes: number) => void,
): ByteSource {
  async function* stream(): AsyncGenerator<Uint8Array> {
    const chunks = file.stream();
    const stop = (): unknown => chunks === process.stdin && process.stdin.destroy(signal.reason);
    signal.addEventListener("abort", stop);
    try {
      for await (const chunk of chunks) {
        onBytes(chunk.length);
        yield chunk;
      }
    } finally {
      signal.removeEventListener("abort", stop);
    }
  }
  return { ...file, stream };
}

export async function readModel(path: string): Promise<Model> {
  const content = await openFile(openInputs([path])[0], {});
  const name = printable(content.name);
  if (content.kind !== "json") {
    throw new InputError(
      `${name} is not a saved model, which comes first and is the JSON from "fit --out".`,
      { code: "bad-saved", file: content.name },
    );
  }
  return new Model(checkModel(content.json, name));
}
