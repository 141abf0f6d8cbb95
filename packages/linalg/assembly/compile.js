// Compiles kernels.ts and embeds the result, so that no bundler has to find a .wasm file.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

let binary;
const { error, stderr } = await asc.main(
  ["assembly/kernels.ts", "-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "-o", "k"],
  { writeFile: (_name, contents) => void (binary = contents) },
);
if (error) throw new Error(stderr.toString());

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/kernels.ts",
  `export const KERNELS_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
