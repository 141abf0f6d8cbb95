export { solveFast, solveNear } from "./fast.js";
export { Clock, type RunOptions } from "./clock.js";
export { Run, RunFailure } from "./run.js";
export { SwapSearch } from "./swap-search.js";
export { scoreAndRound, solveHeuristic } from "./score-and-round.js";
export { ExchangeTable } from "./exchange-table.js";
