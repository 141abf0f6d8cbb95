import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^(?!\0).*\/node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const files = readdirSync(folder).filter((file) =>
    /^(licen[cs]e|copying|notice)(\.|$)/i.test(file),
  );
  return [`== ${name} ${version} (${license}) ==`, ...files.map(read)].join("\n\n");
}

/**
 * Vite plugins that write the bundled packages' licences to licences.txt. Vite's own list leaves
 * out what only workers use, which is every solver.
 */
export function licences() {
  const folders = new Set();
  const collect = () => ({
    name: "collect-licences",
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) folders.add(id.match(PACKAGE_FOLDER)?.[0]);
    },
  });
  const write = {
    name: "write-licences",
    generateBundle() {
      const own = readFileSync(new URL("../../../LICENSE", import.meta.url), "utf8");
      const notices = [...folders].filter(Boolean).map(noticeOf).sort();
      const source = [`== slowvary ==\n\n${own}`, ...notices].join("\n\n");
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
  return { collect, write };
}
