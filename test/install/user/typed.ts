import { fit, InputError, Model, type FitOptions } from "slowvary";

const rows = [1, 2, 3, 4].map((x) => ({ x, y: 3 * x }));
const options: FitOptions = { target: "y", local: 1, ridge: 1e-9 };
const model: Model = await fit(rows, options);
const slope: number = model.coefficients[0][0];
console.log(slope.toFixed(3));

// Were the types lost to `any`, the compiler would find these expectations unmet.
export async function mistakes(): Promise<void> {
  // @ts-expect-error There is no such method.
  await fit(rows, { target: "y", method: "guess" });
  // @ts-expect-error There is no such status.
  console.log(Model.load({}).status === "perfect");
  // @ts-expect-error A model without a proof has no gap.
  model.gap.toFixed();
  // @ts-expect-error A message is text.
  new InputError("").message.toFixed();
}
