import { fileURLToPath } from "node:url";
import { build, preview } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Builds the site into a folder, from the libraries as they were last bundled. */
export async function buildSite({ outDir = "dist", glpk = false } = {}) {
  // Under a test runner, Vite would otherwise bundle the dependencies' development builds.
  process.env.NODE_ENV = "production";
  const mode = glpk ? "glpk" : "production";
  await build({ root, mode, logLevel: "error", build: { outDir, emptyOutDir: true } });
}

/** Serves a built site's files on loopback, at `port` or the next that is free. */
export async function serveSite({ outDir = "dist", port = 0 } = {}) {
  const options = { root, appType: "mpa", logLevel: "error" };
  const server = await preview({ ...options, build: { outDir }, preview: { port } });
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}
