export { multiplyBlocks } from "./block-matrix.js";
export type { BlockMatrix, Coupling, Solve } from "./block-matrix.js";
export { factorBlockSparse } from "./block-sparse.js";
export { factorBlockTridiagonal, invertBlockTridiagonal } from "./block-tridiagonal.js";
export type { BlockTridiagonal } from "./block-tridiagonal.js";
export { cholesky, definiteFactor, invertCholesky, solveCholesky } from "./cholesky.js";
export { addScaled, dot, submatrix } from "./dense.js";
export { addGram } from "./gram.js";
export { usesSimd } from "./simd.js";
