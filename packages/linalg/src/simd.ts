import { KERNELS_BASE64 } from "./generated/kernels.js";

/** The exports of assembly/kernels.ts. Matrices are byte addresses in `memory`. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  addGram(x: number, rows: number, n: number, out: number, scratch: number): void;
  factorPanel(panel: number, n: number, m: number, update: number, scratch: number): number;
  invertFactor(matrix: number, n: number, scratch: number): void;
}

/** Doubles that the kernels keep for themselves at the start of memory. */
export const RESERVED = 16;
const PAGE_BYTES = 65536;

let loaded: Kernels | null | undefined;
let heap = new Float64Array(0);

function load(): Kernels | null {
  try {
    const bytes = Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
  } catch {
    // No WebAssembly, no SIMD, or a content security policy against them.
    return null;
  }
}

/** Whether the WASM SIMD kernels run here. If not, plain loops give the same results. */
export function usesSimd(): boolean {
  if (loaded === undefined) loaded = load();
  return loaded !== null;
}

/** The kernels with room for `doubles` values, or null when the plain loops must do. */
export function simd(doubles: number): { kernels: Kernels; heap: Float64Array } | null {
  if (!usesSimd() || !loaded) return null;
  const missing = 8 * (RESERVED + doubles) - loaded.memory.buffer.byteLength;
  try {
    if (missing > 0) loaded.memory.grow(Math.ceil(missing / PAGE_BYTES));
  } catch {
    // Beyond what a 32-bit memory holds.
    return null;
  }
  if (heap.buffer !== loaded.memory.buffer) heap = new Float64Array(loaded.memory.buffer);
  return { kernels: loaded, heap };
}
