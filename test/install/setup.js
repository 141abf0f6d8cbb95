import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packAll } from "../../scripts/tarballs.js";

/** Packs the packages into a folder outside the checkout. KEEP=1 leaves it there to look at. */
export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "slowvary-install-")));
  provide("scratch", scratch);
  packAll(join(scratch, "tarballs"));
  return () => {
    if (process.env.KEEP) console.log(`The projects are in ${scratch}`);
    else rmSync(scratch, { recursive: true, force: true });
  };
}
