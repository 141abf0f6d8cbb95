// AssemblyScript: the entry of the WASM module.
export { addGram, factorPanel, invertFactor } from "./dense";
export { factorLevel, solveLevel } from "./graph-cholesky";
export { addScaled, dot, multiplyLevel, scaleAndAdd } from "./level";
export { coarsen, invertBlocks, relaxDown, relaxUp } from "./multigrid";
export { addProduct } from "./product";
