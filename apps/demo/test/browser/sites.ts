import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { findChromium } from "../../../../scripts/chromium.js";
import { buildSite, serveSite } from "../../scripts/site.js";

export interface Site {
  readonly url: string;
  readonly folder: string;
}

declare module "vitest" {
  interface ProvidedContext {
    plain: Site;
    glpk: Site;
  }
}

/** Builds and serves the default site, and the one with GLPK. */
export default async function setup({ provide }: TestProject): Promise<() => Promise<void>> {
  findChromium();
  const temporary = mkdtempSync(join(tmpdir(), "slowvary-demo-"));
  for (const name of ["plain", "glpk"] as const) {
    await buildSite({ outDir: join(temporary, name), glpk: name === "glpk" });
  }
  // Each is below the server's root, as on a host that serves many projects.
  const { url, close } = await serveSite({ outDir: temporary });
  for (const name of ["plain", "glpk"] as const) {
    provide(name, { url: `${url}${name}/`, folder: join(temporary, name) });
  }
  return async () => {
    await close();
    rmSync(temporary, { recursive: true });
  };
}
