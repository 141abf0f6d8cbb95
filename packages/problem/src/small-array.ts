/** Numbers in one shared buffer: enough to spread its cost, and little to copy to a worker. */
const SHARED = 8192;

let shared = new ArrayBuffer(0);
let used = SHARED;

/** No numbers. */
export const NOTHING = new Float64Array(0);

/** Zeros. A buffer of its own costs more than a short array does, so short ones share theirs. */
export function smallArray(length: number): Float64Array {
  if (length === 0) return NOTHING;
  if (length > SHARED / 8) return new Float64Array(length);
  if (used + length > SHARED) [shared, used] = [new ArrayBuffer(8 * SHARED), 0];
  used += length;
  return new Float64Array(shared, 8 * (used - length), length);
}
