import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TableOptions } from "@slowvary/statistics";
import { splitTable } from "./held-out.js";
import { runMgcv } from "./mgcv.js";
import type { Outcome } from "./outcome.js";
import { runSlowvary } from "./slowvary.js";
import type { Flags } from "./time-fit.js";

export type { Flags };

export interface Contest {
  readonly path: string;
  readonly flags: Flags;
  readonly mgcv: boolean;
}

export type Results = Readonly<Record<"slowvary" | "mgcv", Outcome>>;

/** Holds out a fifth of a table, and lets the command and then mgcv fit the rest. */
export async function runContest({ path, flags, mgcv }: Contest): Promise<Results> {
  const table = await splitTable(path, flags as TableOptions);
  const folder = mkdtempSync(join(tmpdir(), "slowvary-table-"));
  try {
    return {
      slowvary: await runSlowvary(table, flags, folder),
      mgcv: mgcv ? await runMgcv(table, folder) : { failure: "not run" },
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
