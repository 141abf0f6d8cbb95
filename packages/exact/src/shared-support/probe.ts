import type { SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import { SupportTree } from "./tree.js";

/** The default gap, and multiplications for about half a second. */
const [GAP, QUICK_WORK] = [1e-4, 2e9];
/** Once this share of that is spent, a gap still this wide will not close in the rest. */
const [HALFWAY, HOPELESS] = [0.5, 0.1];

/** Whether a problem with one shared support is soon proven, from a good fit. It goes by counted work, so the answer repeats. */
export async function isQuickToProve(
  problem: Problem,
  start: SharedFit,
  pause: () => Promise<void>,
): Promise<boolean> {
  const tree = new SupportTree(problem, start, GAP);
  for (const steps = tree.search(); !steps.next().done; await pause()) {
    const isWide = tree.bound < (1 - HOPELESS) * tree.best.objective;
    if (tree.work > (isWide ? HALFWAY : 1) * QUICK_WORK) return false;
  }
  return true;
}
