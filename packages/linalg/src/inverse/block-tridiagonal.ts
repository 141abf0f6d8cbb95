import type { BlockMatrix } from "../block-matrix.js";
import { invertSelected, type SelectedInverse } from "./selected.js";

export function isBlockTridiagonal({ edges }: Pick<BlockMatrix, "edges">): boolean {
  return edges.every(([s, t]) => Math.abs(s - t) === 1);
}

/**
 * The diagonal blocks of the inverse, in time and memory linear in their number. Taken in their own
 * order the blocks cause no fill, and the recursion is Zₜ = Dₜ⁻¹ + MₜᵀZₜ₊₁Mₜ.
 */
export function invertBlockTridiagonal(a: BlockMatrix): SelectedInverse {
  const order = [...a.sizes.keys()];
  const later = order.map((): number[] => []);
  for (const [s, t] of a.edges) later[Math.min(s, t)] = [Math.max(s, t)];
  return invertSelected(a, { order, rank: order, later });
}
