import { KERNELS_BASE64 } from "./generated/kernels.js";

/** The exports of assembly/kernels.ts. Matrices are byte addresses in `memory`. */
export interface Kernels {
  /** Spelled out, since the types of Node alone have no WebAssembly. */
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  addGram(x: number, rows: number, n: number, out: number, scratch: number): void;
  factorPanel(panel: number, n: number, m: number, update: number, scratch: number): number;
  invertFactor(matrix: number, n: number, scratch: number): void;
  addProduct(out: number, factor: number, ...shapesAndAddresses: number[]): void;
  dot(a: number, b: number, bytes: number): number;
  addScaled(y: number, factor: number, x: number, bytes: number): void;
  scaleAndAdd(y: number, factor: number, x: number, bytes: number): void;
  multiplyLevel(level: number, x: number, out: number): void;
  factorLevel(level: number, inflation: number): number;
  solveLevel(level: number): void;
  coarsen(fine: number, coarse: number): void;
  invertBlocks(level: number): void;
  relaxDown(fine: number, coarse: number): void;
  relaxUp(fine: number, coarse: number): void;
}

/** Doubles that the kernels keep for themselves at the start of memory. */
export const RESERVED = 16;
const PAGE_BYTES = 65536;

/** Null without WebAssembly or SIMD, or under a content security policy against them. */
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  try {
    const text = atob(KERNELS_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new WebAssembly.Module(bytes);
  } catch {
    return null;
  }
}

/** Whether the WASM SIMD kernels run here. If not, plain loops give the same results. */
export function usesSimd(): boolean {
  if (compiled === undefined) compiled = compile();
  return compiled !== null;
}

/**
 * An instance of the kernels with a memory of its own. The function gives it with room for `doubles`
 * values, or null when the plain loops must do.
 */
export function workspace(): (doubles: number) => { kernels: Kernels; heap: Float64Array } | null {
  let kernels: Kernels | undefined;
  let heap = new Float64Array(0);
  return (doubles) => {
    if (!usesSimd()) return null;
    try {
      kernels ??= new WebAssembly.Instance(compiled!).exports as unknown as Kernels;
      if (RESERVED + doubles > heap.length) {
        const missing = 8 * (RESERVED + doubles) - kernels.memory.buffer.byteLength;
        if (missing > 0) kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
        heap = new Float64Array(kernels.memory.buffer);
      }
    } catch {
      // Beyond what a 32-bit memory holds.
      return null;
    }
    return { kernels, heap };
  };
}

/** For kernels that keep nothing between calls. */
export const simd = /* @__PURE__ */ workspace();
