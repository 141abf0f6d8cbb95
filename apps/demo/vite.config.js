import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { licences } from "./scripts/licences.js";

const withoutGlpk = fileURLToPath(new URL("src/worker/without-glpk.ts", import.meta.url));

export default defineConfig(({ mode }) => {
  const { collect, write } = licences();
  return {
    // Relative addresses, so that the site works from any folder of any host.
    base: "./",
    // The root tsconfig.json would lead to the packages' sources. The site takes what users install.
    tsconfig: "../../tsconfig.base.json",
    // GLPK is GPL-licensed. A bundler would take it in wherever it is installed, so it is cut out.
    resolve: { alias: mode === "glpk" ? {} : { "@slowvary/master-glpk": withoutGlpk } },
    plugins: [collect(), write],
    worker: { format: "es", plugins: () => [collect()] },
    // The page's content security policy does not let it fetch data: addresses.
    build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
    server: { host: "127.0.0.1" },
    preview: { host: "127.0.0.1" },
  };
});
