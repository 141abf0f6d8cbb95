import { quote } from "@slowvary/problem";
import { featureName, NO_SLOT, shapeAt, widthOf } from "@slowvary/statistics";
import type { Curve, Encoded, InputColumn, NewRows, Scores, Shape } from "@slowvary/statistics";
import { MISSING_LEVEL, type Batch } from "@slowvary/table";
import type { Notices } from "./notices.js";
import type { ModelData } from "./result.js";

export interface UsedColumn {
  readonly column: InputColumn;
  /** The index of its first feature. */
  readonly first: number;
  readonly shape?: Shape;
}

type Encode = (batch: Batch) => Encoded;

/** The columns that give a feature with a coefficient. */
export function usedColumns({ inputs, coefficients, shapes }: ModelData): UsedColumn[] {
  let next = 0;
  return inputs.columns.flatMap((column) => {
    const first = next;
    next += shapes ? 1 : widthOf(column);
    const used = coefficients.some((row) => row.slice(first, next).some((value) => value !== 0));
    return used ? [{ column, first, shape: shapes?.[first] }] : [];
  });
}

/** A function from a batch of new rows to one column's features. */
export function encoderOf(rows: NewRows, used: UsedColumn, notices: Notices): Encode {
  const { column, first, shape } = used;
  const name = featureName(column);
  if (shape)
    return "levels" in shape
      ? scoreEncoder(rows, used, shape, notices)
      : curveEncoder(rows, used, shape, notices);
  const unseen = `Levels of ${quote(name)} that training did not have add nothing`;
  return rows.features(column, first, (key) =>
    column.kind === "text"
      ? notices.note(unseen, { code: "unknown-level", column: column.name }, key ?? MISSING_LEVEL)
      : notices.noteIn(name, "Filled in missing numbers with their training means", "filled-in"),
  );
}

function scoreEncoder(
  rows: NewRows,
  { column, first }: UsedColumn,
  shape: Scores,
  notices: Notices,
): Encode {
  const unseen = `Levels of ${quote(featureName(column))} that training did not have get the average score`;
  const encode = rows.features(
    { ...column, kind: "text", levels: [...shape.levels, null] },
    0,
    (key) => notices.note(unseen, { code: "unknown-level", column: column.name }, key),
  );
  const scores = [...shape.y, shape.missing];
  return (batch) => {
    const { slots, values } = encode(batch);
    for (let r = 0; r < batch.rows.length; r++)
      values[r] = slots[r] === NO_SLOT ? 0 : scores[slots[r]];
    return { slots: slots.fill(first), values };
  };
}

function curveEncoder(
  rows: NewRows,
  { column, first }: UsedColumn,
  shape: Curve,
  notices: Notices,
): Encode {
  const name = featureName(column);
  const encode = rows.features({ ...column, fill: NaN } as InputColumn, first);
  const [low, high] = [shape.x[0], shape.x[shape.x.length - 1]];
  return (batch) => {
    const { slots, values } = encode(batch);
    for (let r = 0; r < batch.rows.length; r++) {
      if (Number.isNaN(values[r]))
        notices.noteIn(
          name,
          "Missing numbers took their shape's value for an empty cell",
          "filled-in",
        );
      else if (values[r] < low || values[r] > high)
        notices.noteIn(
          name,
          "Values beyond a shape's range count as its nearest end",
          "beyond-range",
        );
      values[r] = shapeAt(shape, values[r]);
    }
    return { slots, values };
  };
}
