/** One variable. Use ±Infinity for a missing bound. */
export interface Column {
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  /** Whether the value must be a whole number. Default false. */
  readonly integer?: boolean;
}

/** lower ≤ Σₖ values[k] · x[indices[k]] ≤ upper. No index appears twice. */
export interface Row {
  readonly indices: readonly number[];
  readonly values: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/** Minimise Σⱼ costⱼ · xⱼ subject to the rows: an LP, or a MILP if any column is integer. */
export interface Program {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}
