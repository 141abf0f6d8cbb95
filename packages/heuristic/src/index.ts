export { scoreAndRound, solveHeuristic } from "./score-and-round.js";
