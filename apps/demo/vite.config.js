import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const withoutGlpk = fileURLToPath(new URL("src/worker/without-glpk.ts", import.meta.url));

export default defineConfig(({ mode }) => ({
  // Relative addresses, so that the site works from any folder of any host.
  base: "./",
  // GLPK is GPL-licensed. A bundler would take it in wherever it is installed, so it is cut out.
  resolve: { alias: mode === "glpk" ? {} : { "@slowvary/master-glpk": withoutGlpk } },
  worker: { format: "es" },
  // The page's content security policy does not let it fetch data: addresses.
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
}));
