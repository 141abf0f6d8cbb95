import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSite, serveSite } from "./site.js";

const USAGE = "Usage: npm run demo -- [--port N] [--glpk] [--build-only]";

function readFlags() {
  const options = {
    port: { type: "string", default: "4173" },
    glpk: { type: "boolean" },
    "build-only": { type: "boolean" },
  };
  try {
    const { values } = parseArgs({ options });
    if (/^\d+$/.test(values.port) && Number(values.port) < 65536) return values;
    throw new Error(`--port must be a number below 65536, but is "${values.port}".`);
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const flags = readFlags();
await buildSite({ glpk: flags.glpk });
console.log(`Built the site in ${fileURLToPath(new URL("../dist", import.meta.url))}`);
if (flags.glpk) console.log("It holds GLPK, so the GPL-3.0 applies if you publish it.");
if (!flags["build-only"]) {
  const { url } = await serveSite({ port: Number(flags.port) });
  console.log(`Open ${url} in a browser. Ctrl-C stops serving it.`);
  // Ctrl-C is the usual end, which the package manager must not report as a failure.
  process.on("SIGINT", () => process.exit(0));
}
