import { RESERVED, simd } from "./simd.js";

/** A matrix whose entry (i, j) is at i · down + j · across, so that its transpose needs no copy. */
export interface View {
  readonly values: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly down: number;
  readonly across: number;
}

/** Below about this many multiplications, copying into WASM costs more than it saves. */
const SIMD_WORK = 100;

export function viewOf(values: Float64Array, rows: number, columns = rows): View {
  return { values, rows, columns, down: columns, across: 1 };
}

export function transposed({ values, rows, columns, down, across }: View): View {
  return { values, rows: columns, columns: rows, down: across, across: down };
}

/** Adds factor · A·B to the row-major `out`, and gives that. */
export function addProduct(out: Float64Array, factor: number, a: View, b: View): View {
  const [rows, depth, columns] = [a.rows, a.columns, b.columns];
  const left = RESERVED + out.length;
  const right = left + a.values.length;
  const scratch = right + b.values.length;
  const wasm = rows * depth * columns >= SIMD_WORK && simd(scratch + (rows + columns + 6) * depth);
  if (wasm) {
    wasm.heap.set(out, RESERVED);
    wasm.heap.set(a.values, left);
    wasm.heap.set(b.values, right);
    // prettier-ignore
    wasm.kernels.addProduct(
      8 * RESERVED, factor, rows, depth, columns,
      8 * left, a.down, a.across,
      8 * right, b.down, b.across,
      8 * scratch,
    );
    out.set(wasm.heap.subarray(RESERVED, left));
  } else {
    addPlainly(out, factor, a, b);
  }
  return viewOf(out, rows, columns);
}

/** Sets the start of `out` to factor · A·B. That spares an allocation, which costs more than a small product. */
export function setProduct(out: Float64Array, factor: number, a: View, b: View): View {
  const size = a.rows * b.columns;
  return addProduct((size < out.length ? out.subarray(0, size) : out).fill(0), factor, a, b);
}

/** factor · A·B */
export function productOf(a: View, b: View, factor = 1): View {
  return addProduct(new Float64Array(a.rows * b.columns), factor, a, b);
}

function addPlainly(out: Float64Array, factor: number, a: View, b: View): void {
  const { values: left, rows, columns: depth, across } = a;
  const { values: right, columns, down } = b;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0, p = i * a.down, q = j * b.across; k < depth; k++, p += across, q += down)
        sum += left[p] * right[q];
      out[i * columns + j] += factor * sum;
    }
  }
}
