export { solveFast, solveNear } from "./fast.js";
export { Clock, type RunOptions } from "./clock.js";
export { Run, RunFailure } from "./run.js";
export { Proof, type ProofOptions } from "./proof.js";
export { SwapSearch } from "./swap-search.js";
export { ExchangeTable } from "./exchange-table.js";
export { ForwardPath, SEARCH_TOLERANCE } from "./shared/forward.js";
export { findShared } from "./shared/swaps.js";
