// One measurement in a process of its own, so that it pays for start-up as a user's would.
// That also keeps the parent small: on Linux, a child's peak memory starts at its parent's size.
import type { Contest, Results } from "./peer/contest.js";
import { measureMemory } from "./speed/memory-trial.js";
import { recoverSupport } from "./speed/recovery-trial.js";
import { solvePenalised, solveSynthetic } from "./speed/synthetic-trial.js";

async function runContest(contest: Contest): Promise<Results> {
  // Loaded late, so that the other trials do not pay for it.
  return (await import("./peer/contest.js")).runContest(contest);
}

export const trials = { measureMemory, recoverSupport, runContest, solvePenalised, solveSynthetic };

const [name, input] = process.argv.slice(2);
console.log(JSON.stringify(await trials[name as keyof typeof trials](JSON.parse(input))));
