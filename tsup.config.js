import { defineConfig } from "tsup";

// Shared by every package; each names its entries in its own `bundle` script.
export default defineConfig({
  format: "esm",
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
  silent: true,
});
